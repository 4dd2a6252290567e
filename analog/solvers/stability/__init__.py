"""Buckling, second-order statics, and arch-and-purlin roofs."""
