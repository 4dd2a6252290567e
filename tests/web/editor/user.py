"""An editor's server in a thread, and a user who draws on its page."""

from contextlib import contextmanager
from threading import Thread

import numpy as np

from analog.web.editor.server import Server

GRID_LINES = """() => {
  const corner = document.querySelector('#frame svg').getBoundingClientRect();
  return [...document.querySelectorAll('#frame .grid text')].map(text => {
    const way = Number(text.classList.contains('side'));
    return [way, Number(text.textContent.replace('−', '-')), Number(text.getAttribute('xy'[way])) + corner['xy'[way]]];
  });
}"""
QUANTITIES = "all => all.map(each => [each.dataset.quantity, Number(each.dataset.value)])"


@contextmanager
def serving(file=None, port=0):
    server = Server(file and str(file), port)
    thread = Thread(target=server.run)
    thread.start()
    try:
        yield server
    finally:
        server.stop()
        thread.join()


class User:
    """Knows only what the page shows: a place on the sheet is found from the numbers on the grid."""

    def __init__(self, page, touch=False):
        self.page, self.touch = page, touch

    def wait(self):
        self.page.wait_for_selector("body[data-tool]:not([aria-busy])")

    def pixel(self, *point):
        self.wait()
        lines = np.array(self.page.evaluate(GRID_LINES))
        return [np.polyval(np.polyfit(*lines[lines[:, 0] == way, 1:].T, 1), at) for way, at in enumerate(point)]

    def click(self, *points, tool=None):
        if tool:
            self.page.get_by_role("toolbar").get_by_role("button", name=tool, exact=True).click()
        for point in points:
            (self.page.touchscreen.tap if self.touch else self.page.mouse.click)(*self.pixel(*point))
        self.wait()

    def drag(self, start, end):
        start, end = self.pixel(*start), self.pixel(*end)
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=8)
        self.page.mouse.up()
        self.wait()

    def type(self, group, label, value):
        field = self.page.get_by_role("group", name=group).get_by_label(label, exact=True)
        field.fill(str(value))
        field.press("Enter")
        self.wait()

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
        self.wait()

    @property
    def text(self):
        self.wait()
        return self.page.input_value("#text textarea")

    @property
    def said(self):
        self.wait()
        return self.page.inner_text("#messages")

    def shown(self, within="body"):
        self.wait()
        return dict(self.page.eval_on_selector_all(f"{within} [data-quantity]", QUANTITIES))
