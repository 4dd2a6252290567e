"""Finding what is wrong with a board or its sheet.

To add a fault, propose it as a `Fault` in `candidates.py`; a mistake in the wiring is a `WiringError` in
`miswiring.py`. If it acts on the readings in a new way, give `Fault` a field in `faults.py`, and apply that in
`predicted`, in `measuring_sheet.py` and `direct_sheet.py`. `explanations.py` then weighs it against the others, and
`findings.py` puts the outcome into sentences.
"""
