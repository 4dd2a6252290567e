"""Direct kits: one load case is wired in, and each voltage times a round scale is a sway or a rotation.

The frame's equations are A·x = b, with the rotations and the sways as x. Each unknown is the voltage between two nodes,
so that a coupling of either sign is a pair of positive resistors, straight or crossed.
"""
