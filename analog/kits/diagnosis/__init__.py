"""Finding what is wrong with a board or its sheet. A new kind of fault starts in `candidates.py`."""
