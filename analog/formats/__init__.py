"""Files in and out, and other programs' models."""
