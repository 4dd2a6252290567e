"""Arch-and-purlin roofs: their critical load by Czulak's method, and converged."""
