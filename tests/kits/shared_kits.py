"""Kits that many tests use, each designed once; and ways to write them without the pictures that no test looks at."""

from contextlib import ExitStack, contextmanager
from functools import cache
from unittest.mock import patch

import analog
from tests.common import case_frame

BOARD_PICTURES = {"pages.common.board_picture": None, "pages.common.rendered": b""}
EVERY_PICTURE = BOARD_PICTURES | {
    "pages.common.plot_frame": None,
    "pages.measuring_instructions.circuit_on_frame": None,
    "pages.direct_instructions.direct_on_frame": None,
    "pages.direct_instructions.plot_deflection": None,
    "folder.schematics": {},
    "folder.direct_schematics": {},
}


@contextmanager
def leaving_out(pictures):
    """`pictures` holds functions of `analog.kits`, and what each returns instead of drawing."""
    with ExitStack() as stack:
        for function, blank in pictures.items():
            stack.enter_context(patch(f"analog.kits.{function}", return_value=blank))
        yield


@cache
def measuring_kit(case, tolerance):
    """For a frame in tests/cases."""
    return analog.design_kit(case_frame(case), tolerance=tolerance)
