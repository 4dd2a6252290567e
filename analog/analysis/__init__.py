"""The public analyses of a frame, and their results by name."""
