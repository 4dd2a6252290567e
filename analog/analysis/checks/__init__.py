"""Checks on a result: its residuals, and the assumptions that it rests on."""
