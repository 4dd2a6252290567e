"""The editor: a page on which a frame is drawn, and a local server that solves it.

The browser holds the frame's text. `edits.py` changes that text, and `answer.py` turns it into what the page draws, so
the server keeps no state but the path of the file. `script/` runs in the browser, on the explore page's drawing code.
"""
