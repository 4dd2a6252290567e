"""Tension-only and compression-only members, and supports that lift off.

Each is a diode: it has a gap or a force, and never both.
"""
