"""Harmonic response: the steady state under loads that oscillate."""
