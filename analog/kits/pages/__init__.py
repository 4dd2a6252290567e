"""A kit's instructions, as a web page."""
