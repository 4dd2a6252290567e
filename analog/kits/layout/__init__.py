"""Where the parts and jumpers go on solderless boards."""
