"""Influence lines. By Betti's theorem, a frame that is driven at a quantity deflects into that quantity's line."""
