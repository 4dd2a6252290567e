"""Pynite's models. Start at `reader.py`."""
