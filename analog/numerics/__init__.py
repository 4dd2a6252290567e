"""Sparse algebra, geometry and polynomials. Nothing here knows of frames."""
