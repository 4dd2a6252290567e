"""Tables of numbers under headings, however people, loggers and spreadsheets write them."""
