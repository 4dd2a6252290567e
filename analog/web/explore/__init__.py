"""The explore page. `page.py` writes it, and `script/` runs in the browser."""
