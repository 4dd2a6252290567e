"""A kit's schematics, and pictures of its boards."""
