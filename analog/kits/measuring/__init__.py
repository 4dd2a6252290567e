"""Measuring kits: the networks' conductances are measured, and the frame is solved from those."""
