"""Files in and out, and other programs' models.

To add a format of frames, write its reader in a folder of its own, as `frame3dd/` is, and list its suffix in `READERS`
in `frames.py`. To add a format of ground motion, write one module in `records/`, and list it in `DATABASES` there.
A kit's files are in `analog/kits/files/`.
"""
