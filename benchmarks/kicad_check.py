"""KiCad's own check of printed boards: no violation or warning, nothing unconnected, and the nets of the decks.

Run by `make kicad`. The argument is a Python that can import KiCad's `pcbnew`.
"""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from analog import Frame, design_kit, read_frame, write_kit
from analog.formats.output import write_folder
from analog.kits.direct.assembly import direct_assembly
from analog.kits.direct.design import design_direct_kit, direct_decks
from analog.kits.printed_board import kicad_files
from benchmarks.deck_nets import mismatches

CASES = Path(__file__).parent.parent / "tests" / "cases" / "rectangular"
MEASURING = ["portal", "continuous-beam", "lisowski", str(CASES / "irregular-3.toml")]
DIRECT = ["portal", "continuous-beam", "lisowski"]
AWKWARD_TITLE = 'Żelbet ") (gr_text ${TITLE} ~{x} \\ 梁\n' + "W" * 300
DAMAGE = {  # by the fault that must then be reported: a pattern, and what replaces its first match
    "unconnected_items": (r"\(via .*", ""),
    "clearance": (r'\(layer "B.Cu"\) \(width 0.5\)', '(layer "B.Cu") (width 1.1)'),
    "silk_overlap": (r'(reference "R2") \(at [^)]*\)', r"\1 (at 3 0)"),
    "R2 is not joined": ('reference "R2"', 'reference "R0"'),
}


def direct_files(name: str) -> dict[str, str]:
    """The printed board and the decks of a frame's direct kit."""
    frame = read_frame(name)
    kit = design_direct_kit(frame)
    return kicad_files(direct_assembly(kit.board), kit.frame.get("title") or "") | direct_decks(kit)


def inspect(python: str, folder: Path) -> dict[str, Any]:
    """What KiCad finds in a kit's board."""
    (board,) = folder.glob("kicad/*.kicad_pcb")
    script = Path(__file__).with_name("kicad_drc.py")
    return json.loads(subprocess.run([python, script, board], stdout=subprocess.PIPE, check=True).stdout)


def faults_in(found: dict[str, Any], folder: Path) -> list[str]:
    """KiCad's findings, and where the nets that it read differ from those of the folder's decks."""
    decks = [path.read_text(encoding="utf-8") for path in folder.glob("*.cir")]
    differences = sorted({fault for deck in decks for fault in mismatches(found["nets"], deck)})
    return found["faults"] + (differences if decks else ["there is no deck"])


def is_sound(python: str, folder: Path) -> bool:
    found = inspect(python, folder)
    faults = faults_in(found, folder)
    (width, height) = found["size"]
    resistors = sum(name.startswith("R") for name in found["nets"])
    print(f"{folder.name}: {resistors} resistors, {width:.0f} × {height:.0f} mm, {len(faults)} faults")
    for fault in faults[:10]:
        print(fault)
    return not faults


def notices(python: str, sound: Path, fault: str) -> bool:
    """Whether the check objects to a copy of a kit whose board is damaged on purpose."""
    folder = shutil.copytree(sound, sound.with_name(fault))
    board = folder / "kicad" / "board.kicad_pcb"
    board.write_text(re.sub(*DAMAGE[fault], board.read_text(encoding="utf-8"), count=1), encoding="utf-8")
    noticed = any(fault in each for each in faults_in(inspect(python, folder), folder))
    print(f"damaged on purpose, {fault}: {'noticed' if noticed else 'NOT NOTICED'}")
    return noticed


def main(python: str, scratch: Path) -> bool:
    for name in MEASURING:
        write_kit(design_kit(read_frame(name)), scratch / Path(name).stem)
    for name in DIRECT:
        write_folder(scratch / f"{name}, direct", direct_files(name), "kit")
    titled = Frame.from_dict(read_frame("portal").to_dict() | {"title": AWKWARD_TITLE})
    write_kit(design_kit(titled), scratch / "portal, awkward title")
    passed = [is_sound(python, folder) for folder in sorted(scratch.iterdir())]
    return all(passed + [notices(python, scratch / "portal, direct", fault) for fault in DAMAGE])


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        sys.exit(0 if main(sys.argv[1], Path(temporary)) else 1)
