"""The reference solutions. They share no sway, network or assembly code with the analog."""
