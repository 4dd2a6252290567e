"""Static analysis: its public functions, its results and their tables."""
