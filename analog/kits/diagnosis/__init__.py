"""Finding what is wrong with a board or its sheet.

Each kind of kit describes itself as a `Bench`: how it is wired, powered and read, and the faults that only it can have.
A new kind is one file in `benches/` and one line in its `__init__.py`. Nothing else here knows the kinds apart.

`candidates.py` proposes the faults that any board can have, and `screening.py` tries thousands of them cheaply.
`explanations.py` weighs the best against one another, and `findings.py` puts the outcome into sentences.
"""
