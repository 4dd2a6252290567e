"""Vibration, by circuit and by reference. In the circuit voltage is velocity, so stiffness is an inductor."""
