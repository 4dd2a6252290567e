"""Times the editor in Chromium, from an edit to the new picture: `python -m benchmarks.editor`."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from typing import Any

from playwright.sync_api import Page
from tabulate import tabulate

from analog.formats.frames import toml_text
from benchmarks.browser import blank_page
from benchmarks.buildings import building

EDITS = 21
AIMS = {(2, 0, 6): 100, (7, 0, 20): 500, (1, 1, 4): 100, (4, 3, 6): 500}  # bays, bays and storeys: milliseconds
TIMED_EDIT = """async (value) => {
  const field = document.querySelector('#selection input[name$=" z"]');
  const started = performance.now();
  field.value = value;
  field.dispatchEvent(new Event("change"));
  while (document.body.hasAttribute("aria-busy")) {
    await new Promise((wake) => new MutationObserver(wake).observe(document.body, { attributes: true }));
  }
  await new Promise((painted) => requestAnimationFrame(() => setTimeout(painted)));
  return performance.now() - started;
}"""


@contextmanager
def editor_on(file: str, width: int = 1400, height: int = 900) -> Iterator[Page]:
    """The page of a running `frame-analog edit`, once it shows its answer."""
    words = [sys.executable, "-m", "analog", "edit", file, "--port", "0", "--no-browser"]
    with subprocess.Popen(words, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            with blank_page(width, height) as page:
                assert server.stdout
                page.goto(server.stdout.readline())
                page.wait_for_selector("#results [data-quantity]", state="attached")
                yield page
        finally:
            server.terminate()


def measure(size: tuple[int, int, int], folder: Path) -> dict[str, Any]:
    """Each edit types a new height for a corner of the roof, so that its beams slope."""
    frame, corner = building(*size), ".".join(map(str, size))
    if not size[1]:
        frame |= {"kind": "plane", "loads": [load for load in frame["loads"] if "fy" not in load]}
    (path := folder / "frame.toml").write_text(toml_text(frame), encoding="utf-8")
    times, answers = [], set()
    with editor_on(str(path)) as page:
        page.get_by_role("group", name="Select").get_by_label("node").select_option(corner)
        for number in range(1, EDITS + 1):
            page.wait_for_timeout(1000 if number == 1 else 100)
            times.append(page.evaluate(TIMED_EDIT, str(frame["nodes"][corner][2] + number / 10)))
            answers.add(page.get_attribute("#results [data-quantity='0.0.0 reaction my']", "data-value"))
    return {
        "frame": frame.get("kind", "space"),
        "members": len(frame["members"]),
        "median ms": f"{median(times):.0f}",
        "slowest ms": f"{max(times):.0f}",
        "at most": AIMS[size],
        "met": "yes" if median(times) < AIMS[size] and len(answers) == EDITS else "NO",
    }


def main() -> None:
    """Print the table, and fail unless every row is met."""
    with tempfile.TemporaryDirectory() as folder:
        rows = [measure(size, Path(folder)) for size in AIMS]
    print(tabulate(rows, "keys", tablefmt="github", disable_numparse=True))
    sys.exit(any(row["met"] != "yes" for row in rows))


if __name__ == "__main__":
    main()
