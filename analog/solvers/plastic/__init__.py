"""Plastic collapse. `limiters` is the analog, and `static_theorem` with `incremental` the reference."""
