"""Natural modes, harmonic response and time history: their public functions and results."""
