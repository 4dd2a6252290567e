"""Breadboard kits: designing them, writing their folders, and evaluating their readings.

Each kind of kit is designed in a folder of its own, `stars/`, `measuring/` or `direct/`, and listed in `kinds.py`. All
kinds are made of `parts/` and keep to `specification.py`. `folder.py` writes a kit, by way of `layout/`,
`printed_board/`, `drawings/`, `files/` and `pages/`.
`evaluation.py` turns a filled sheet into results.

The faults that a board or a sheet can have are in `diagnosis/`; a new one starts in `diagnosis/candidates.py`.
"""
