"""Breadboard kits: designing them, writing their folders, and evaluating their readings."""
