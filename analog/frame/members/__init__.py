"""One bar's laws: its stiffness, its response to loads, and its state along its length. Nothing here knows of frames.

The analog and the reference share these laws.
"""
