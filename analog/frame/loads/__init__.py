"""The frame file's loads, assembled into arrays. A new type of load starts in `assembly.py`."""
