"""KiCad's own check of every kind of kit's schematic and printed board. Run by `make kicad`; it needs KiCad 9.

A kit passes with no error or warning from the electrical and design rules, a board that matches its schematic, the nets
of its decks, and the files that its instructions' commands promise. Copies that are damaged on purpose must fail.
"""

import html
import json
import re
import shlex
import shutil
import subprocess
import sys
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from xml.etree import ElementTree

from analog import Frame, design_kit, read_frame, write_kit
from analog.kits.direct.design import design_direct_kit
from analog.kits.stars.design import design_star_kit
from benchmarks.deck_nets import Nets, mismatches

CASES = Path(__file__).parent.parent / "tests" / "cases" / "rectangular"
EXAMPLES = ["portal", "continuous-beam", "lisowski"]
KITS: dict[str, tuple[Callable[[Frame], Any], list[str]]] = {
    "stars": (design_star_kit, EXAMPLES),
    "measuring": (design_kit, [*EXAMPLES, str(CASES / "irregular-3.toml")]),
    "direct": (design_direct_kit, EXAMPLES),
}
AWKWARD_TITLE = 'Żelbet ") (gr_text ${TITLE} ~{x} \\ 梁\n' + "W" * 300
BOARD, SCHEMATIC, PAGE = "kicad/board.kicad_pcb", "kicad/board.kicad_sch", "instructions.html"
EXPORTS = ["*F_Cu*", "*B_Cu*", "*F_Mask*", "*B_Mask*", "*F_Silk*", "*Edge_Cuts*", "*-PTH.drl", "*-NPTH.drl", "*.pdf"]
DAMAGE = {  # by the fault that must then be reported: a file, a pattern, and what replaces its first match
    "unconnected_items": (BOARD, r"\(via .*", ""),
    "clearance": (BOARD, r'\(layer "B.Cu"\) \(width 0.5\)', '(layer "B.Cu") (width 1.1)'),
    "silk_overlap": (BOARD, r'(reference "R2") \(at [^)]*\)', r"\1 (at 3 0)"),
    "missing_footprint": (BOARD, 'reference "R2"', 'reference "R0"'),
    "footprint_symbol_mismatch": (SCHEMATIC, r'"Value" "\d\w+"', '"Value" "1R"'),
    "pin_not_connected": (SCHEMATIC, r"\(wire .*", ""),
    "pin_to_pin": (SCHEMATIC, "pin passive", "pin output"),
    "net_conflict": (SCHEMATIC, r'global_label "\w+"', 'global_label "elsewhere"'),
    "is not joined as in the deck": ("step-01.cir", r"\n(R2) \S+", r"\n\1 elsewhere"),
    "no file *B_Mask*": (PAGE, ",B.Mask", ""),
}


def run(command: str, folder: Path) -> None:
    done = subprocess.run(shlex.split(command), cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(f"{folder.name}: `{command}` failed:\n{done.stdout}{done.stderr}")


def violations(folder: Path) -> list[str]:
    """Of the electrical rules, of the design rules, and of the match between the board and the schematic."""
    run(f"kicad-cli sch erc --severity-all --format json --output erc.json {SCHEMATIC}", folder)
    run(f"kicad-cli pcb drc --severity-all --schematic-parity --format json --output drc.json {BOARD}", folder)
    electrical, design = (json.loads((folder / name).read_bytes()) for name in ("erc.json", "drc.json"))
    found = [each for sheet in electrical["sheets"] for each in sheet["violations"]]
    found += design["violations"] + design["unconnected_items"] + design["schematic_parity"]
    return [
        f"{each['type']}: {each['description']}: {'; '.join(item['description'] for item in each['items'])}"
        for each in found
    ]


def schematic_nets(folder: Path) -> Nets:
    """As KiCad traces them along the wires."""
    run(f"kicad-cli sch export netlist --format kicadxml --output nets.xml {SCHEMATIC}", folder)
    pins: dict[str, dict[int, str]] = defaultdict(dict)
    for net in ElementTree.parse(folder / "nets.xml").iter("net"):
        for node in net:
            pins[node.attrib["ref"]][int(node.attrib["pin"])] = net.attrib["name"]
    return {name: [own[pin] for pin in sorted(own)] for name, own in pins.items()}


def unlike_the_decks(folder: Path) -> list[str]:
    nets = schematic_nets(folder)
    decks = [path.read_text(encoding="utf-8") for path in folder.glob("*.cir")]
    return sorted({fault for deck in decks for fault in mismatches(nets, deck)}) if decks else ["there is no deck"]


def promised_size(folder: Path) -> list[int]:
    (size,) = re.findall(r"board of\s(\d+) × (\d+) mm", (folder / PAGE).read_text(encoding="utf-8"))
    return [int(length) for length in size]


def broken_promises(folder: Path) -> list[str]:
    """Run the commands that the instructions print, and compare what comes of them with what the page says."""
    for command in re.findall(r"kicad-cli \w+ export [^\n<]+", (folder / PAGE).read_text(encoding="utf-8")):
        run(html.unescape(command), folder)
    faults = [f"no file {pattern}" for pattern in EXPORTS if not any(folder.rglob(pattern))]
    (job,) = folder.rglob("*.gbrjob")
    size = list(json.loads(job.read_bytes())["GeneralSpecs"]["Size"].values())
    if any(abs(plotted - promised) > 1 for plotted, promised in zip(size, promised_size(folder), strict=True)):
        faults.append(f"the Gerber files are of another size: {size}")
    return faults


def faults_in(kit: Path) -> list[str]:
    """KiCad works on a copy, so that the kit's folder stays as it was written."""
    with TemporaryDirectory() as temporary:
        folder = shutil.copytree(kit, Path(temporary) / kit.name)
        return violations(folder) + unlike_the_decks(folder) + broken_promises(folder)


def is_sound(folder: Path) -> bool:
    faults = faults_in(folder)
    width, height = promised_size(folder)
    resistors = (folder / BOARD).read_text(encoding="utf-8").count('reference "R')
    print(f"{folder.name}: {resistors} resistors, {width} × {height} mm, {len(faults)} faults", flush=True)
    for fault in faults[:10]:
        print(fault)
    return not faults


def notices(sound: Path, fault: str) -> bool:
    """Whether the check objects to a copy of a kit that is damaged on purpose."""
    name, pattern, replacement = DAMAGE[fault]
    with TemporaryDirectory() as temporary:
        folder = shutil.copytree(sound, Path(temporary) / "damaged")
        text = (folder / name).read_text(encoding="utf-8")
        (folder / name).write_text(re.sub(pattern, replacement, text, count=1), encoding="utf-8")
        noticed = any(fault in each for each in faults_in(folder))
    print(f"damaged on purpose, {fault}: {'noticed' if noticed else 'NOT NOTICED'}", flush=True)
    return noticed


def main(scratch: Path) -> bool:
    for kind, (design, frames) in KITS.items():
        for name in frames:
            write_kit(design(read_frame(name)), scratch / f"{Path(name).stem}, {kind}")
    titled = Frame.from_dict(read_frame("portal").to_dict() | {"title": AWKWARD_TITLE})
    write_kit(design_kit(titled), scratch / "portal, awkward title")
    passed = [is_sound(folder) for folder in sorted(scratch.iterdir())]
    return all(passed + [notices(scratch / "portal, direct", fault) for fault in DAMAGE])


if __name__ == "__main__":
    with TemporaryDirectory() as temporary:
        sys.exit(0 if main(Path(temporary)) else 1)
