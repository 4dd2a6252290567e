"""What the user wrote: a frame as validated data, with its builder."""
