"""Kits of the 1961 circuit itself: a star for each bent member, with a cell and a trimmer for each EMF.

`circuit.py` is the ideal circuit, `scaling.py` makes a board of it, and `worksheet.py` does the sums on its readings.
A *state* is stage one, which is state 0, or the phase of one sway.
"""
