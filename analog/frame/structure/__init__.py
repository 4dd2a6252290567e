"""What a frame resolves to: its geometry, bars, restraints and loads as arrays, checked for mechanisms."""
