"""Errors, warnings, progress and tables for people. Nothing here knows of frames."""
