"""A student at a bench, played by ngspice on the kit's own decks."""

import csv
import re

from tests.common import run_deck


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def measure(folder, scratch, factors=None):
    """The readings to four digits, by (deck, probe), with each named resistor's value times its factor."""

    def refitted(line):
        return f"{line[1]} {float(line[3]) * (factors or {}).get(line[2], 1)!r}"

    volts = {}
    for deck in sorted(folder.glob("*.cir")):
        (scratch / "bench.cir").write_text(re.sub(r"^((R\d+) \S+ \S+) (\S+)$", refitted, deck.read_text(), flags=re.M))
        volts |= {(deck.name, name[2:-1]): value for name, value in run_deck(scratch / "bench.cir").items()}
    return {key: float(f"{value:.4g}") for key, value in volts.items()}


def filled_sheet(folder, measured):
    """The rows of the kit's sheet, header first, with the readings written in."""
    rows = [row | {"measured": str(measured[row["deck"], row["probe"]])} for row in rows_of(folder / "sheet.csv")]
    return [list(rows[0]), *(list(row.values()) for row in rows)]


def as_csv(rows, separator=","):
    return "".join(separator.join(f'"{cell}"' if separator in cell else cell for cell in row) + "\n" for row in rows)
