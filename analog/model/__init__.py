"""Frames, loads and solutions as plain validated data, and the errors."""
