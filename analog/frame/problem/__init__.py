"""What every solver takes and returns: the `Problem`, with all its elements, and the `Solution`."""
