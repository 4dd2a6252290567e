"""Prints, as JSON, what KiCad finds in a board. It runs in KiCad's Python, which lacks this package."""

import json
import re
import sys
from pathlib import Path

import pcbnew


def main(path: Path) -> None:
    board = pcbnew.LoadBoard(str(path))
    report = path.with_suffix(".rpt")
    if not pcbnew.WriteDRCReport(board, str(report), pcbnew.EDA_UNITS_MILLIMETRES, True):
        sys.exit(f"KiCad could not check {path}")
    text = report.read_text(encoding="utf-8")
    edge = board.GetBoardEdgesBoundingBox()
    if len(re.findall(r"Found \d+ (?:DRC violations|unconnected pads)", text)) != 2:
        sys.exit(f"KiCad's report is not in the form expected:\n{text}")
    found = {
        "faults": re.findall(r"^\[\w+\].*(?:\n +.*)*", text, re.M),
        "size": [pcbnew.ToMM(edge.GetWidth()), pcbnew.ToMM(edge.GetHeight())],
        "nets": {
            footprint.GetReference(): [pad.GetNetname() for pad in footprint.Pads()]
            for footprint in board.GetFootprints()
        },
    }
    print(json.dumps(found))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
