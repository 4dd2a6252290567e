"""Frame3DD's input files. Start at `reader.py`."""
