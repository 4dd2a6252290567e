"""The members' laws: stiffness, response to loads, and forces and deflections along the length.

The analog and the reference share these laws and nothing after them.
"""
