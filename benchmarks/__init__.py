"""Whole processes timed beside Pynite and OpenSeesPy. Run `make bench`."""
