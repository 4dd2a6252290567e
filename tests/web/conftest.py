import shutil

import pytest
from playwright.sync_api import sync_playwright

import analog

QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


@pytest.fixture(scope="package")
def browser():
    """For this folder only, since Playwright's event loop would stand in the way of the notebooks'."""
    chromium = shutil.which("chromium-headless-shell") or shutil.which("chromium")
    assert chromium, "these tests need chromium on the PATH; `make test` installs it"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def opened(browser, tmp_path):
    """Opens a frame's explore page, or some HTML. The test fails on any console message, error or request."""
    pages, complaints = [], []

    def open_page(subject, **options):
        path = tmp_path / f"{len(pages)}.html"
        path.write_text(subject if isinstance(subject, str) else analog.explore(subject).html, encoding="utf-8")
        pages.append(page := browser.new_page(reduced_motion="reduce", **options))
        page.set_default_timeout(10_000)
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(error.stack))
        page.on("request", lambda request: request.url == path.as_uri() or complaints.append(request.url))
        page.goto(path.as_uri())
        return page

    yield open_page
    for page in pages:
        page.close()
    assert not complaints
