"""A kit's data files: kit.json, the sheet, the parts list and the placement."""
