"""COSMOS files (format 1.20), and the CSMIP volume 2 files that the same data centres serve.

Both hold channel after channel, and give each block of numbers a line with its count and its Fortran format.
"""

import re

from analog.formats.records.series import evenly_spaced, head_of, words_of
from analog.formats.tables.rows import NUMBER, is_number, number, numbers
from analog.formats.tables.units import acceleration_in_heading
from analog.numerics.arrays import Array
from analog.solvers.dynamics.time_history.record import Record, check_rows
from analog.support.errors import InputError, warn

REAL_HEADER = re.compile(r"\s*\d+\s+real[- ]header values follow", re.I)
COSMOS_DATA = re.compile(r"\s*\d+\s+[a-z. ]*acc[a-z. ]*\b(?:pts|points)\b.*units\s*=\s*([^\s,(]+)", re.I)
CSMIP_DATA = re.compile(rf"\s*\d+\s+points of (\w+) data equally spaced at\s+({NUMBER})\s*sec(.*)", re.I)
FIELD_WIDTH = re.compile(r"\(\s*\d*[efgi](\d+)(?:\.\d+)?e?\s*\)", re.I)
DURATION = re.compile(r"approx\.?\s*(\d+)\s*sec", re.I)
SERIES_STEP, RAW_STEP = 62, 34  # places in the real header: of this series in ms, and as it was recorded in s
UNKNOWN = -999.0
NO_ACCELERATIONS = "this file holds no series of accelerations; use the corrected acceleration (V2) of the same record"


def read_cosmos(lines: list[str], file: str) -> Record | None:
    """The first channel of accelerations."""
    if not any(map(REAL_HEADER.match, head_of(lines))):
        return None
    channels = {k: found for k, line in enumerate(lines) if (found := COSMOS_DATA.match(line))}
    start = _first(list(channels), file)
    unit = acceleration_in_heading(channels[start][1])
    if not unit:
        raise InputError(
            f"line {start + 1}: the values are in {channels[start][1]!r}, which is no unit of acceleration; use the"
            " corrected acceleration (V2) of the same record"
        )
    values = _block(lines, start)
    return evenly_spaced(values, _step(lines, start, len(values)), unit)


def read_csmip(lines: list[str], file: str) -> Record | None:
    """The first channel of accelerations."""
    if not any(map(CSMIP_DATA.match, head_of(lines))):
        return None
    blocks = {k: found for k, line in enumerate(lines) if (found := CSMIP_DATA.match(line))}
    start = _first([k for k, found in blocks.items() if found[1].lower().startswith("acc")], file)
    _, step, rest = blocks[start].groups()
    unit = acceleration_in_heading(FIELD_WIDTH.sub("", rest)) or "cm/s²"
    return evenly_spaced(_block(lines, start), number(step), unit)


def _first(starts: list[int], file: str) -> int:
    if not starts:
        raise InputError(NO_ACCELERATIONS)
    if len(starts) > 1:
        warn(
            f"{file} holds {len(starts)} channels, and the first is taken, from line {starts[0] + 1}; for another, save"
            " that channel with its head in a file of its own"
        )
    return starts[0]


def _step(lines: list[str], start: int, count: int) -> float:
    """The time step of the channel whose values follow that line. A resampled one keeps its raw step too."""
    headers = [k for k in range(start) if REAL_HEADER.match(lines[k])]
    reals = dict(enumerate(_block(lines, headers[-1]).tolist(), start=1)) if headers else {}
    steps = [reals.get(SERIES_STEP, UNKNOWN) / 1000, reals.get(RAW_STEP, UNKNOWN)]
    duration = DURATION.search(lines[start])
    for step in steps:
        if step > 0 and (not duration or abs(step * count - int(duration[1])) <= 1 + 0.1 * int(duration[1])):
            return step
    raise InputError(
        f"line {start + 1}: neither value {SERIES_STEP} nor value {RAW_STEP} of the real header is a time step that"
        " fits this count and duration; get the file again"
    )


def _block(lines: list[str], start: int) -> Array:
    """The numbers that a line announces."""
    count = int(lines[start].split()[0][:18])
    check_rows(count)
    width = FIELD_WIDTH.search(lines[start])
    cells: list[tuple[int, str]] = []
    for k in range(start + 1, len(lines)):
        if len(cells) >= count or re.match(r"\s*(?:end.of.data|/&)", lines[k], re.I):
            break
        cells += [(k + 1, field) for field in _fields(lines[k], int(width[1]) if width else 0)]
    values = numbers(cells[:count])
    if len(values) < count:
        raise InputError(f"line {start + 1} announces {count} values, but {len(values)} follow; get the file again")
    return values


def _fields(line: str, width: int) -> list[str]:
    """By the spaces between them, or by their width where they touch."""
    words = words_of(line)
    line = line.rstrip()
    if not width or all(map(is_number, words)):
        return words
    return [line[k : k + width].strip() for k in range(0, len(line), width)]
