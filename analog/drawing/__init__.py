"""Plots of frames, their results and their circuits."""
