"""Tables of what a frame holds."""

from typing import Any

from analog.frame.model.schema import DIRECTIONS, Units
from analog.support.tables import Cell, Table, cell_text


def describe(frame: dict[str, Any], units: Units) -> list[Table]:
    """Tables of what a frame's dictionary holds."""
    entries = {
        "materials": frame.get("materials", {}),
        "sections": frame.get("sections", {}),
        "nodes": {name: dict(zip("xyz", point, strict=True)) for name, point in frame.get("nodes", {}).items()},
        "members": frame.get("members", {}),
        "supports": {
            name: hold if isinstance(hold, dict) else {"hold": hold} for name, hold in frame.get("supports", {}).items()
        },
        "springs": frame.get("springs", {}),
        "loads": {str(number): load for number, load in enumerate(frame.get("loads", []), start=1)},
        "combinations": frame.get("combinations", {}),
        "masses": {
            name: mass if isinstance(mass, dict) else dict.fromkeys(DIRECTIONS[:3], mass)
            for name, mass in frame.get("masses", {}).items()
        },
        "damping": {"Rayleigh": frame["damping"]} if "damping" in frame else {},
    }
    return [_entry_table(title, table, units) for title, table in entries.items() if table]


def _entry_table(title: str, entries: dict[str, dict[str, Any]], units: Units) -> Table:
    keys = list(dict.fromkeys(key for entry in entries.values() for key in entry))
    rows = [[name, *(_flat(entry.get(key)) for key in keys)] for name, entry in entries.items()]
    headers = [f"{key} [{unit}]" if (unit := _unit(title, key, units)) else key for key in keys]
    return Table(title.capitalize(), ["node" if title == "masses" else title.removesuffix("s"), *headers], rows)


def _unit(table: str, key: str, units: Units) -> str:
    if table == "springs" and key in DIRECTIONS:
        return units.of("q") if key[0] == "u" else units.of("m") and f"{units.of('m')}/rad"
    if table == "masses":
        return units.of_mass(key)
    if table == "damping":
        return "Hz" if key == "frequencies" else ""
    return "" if table == "combinations" else units.of_file_key(key)


def _flat(value: Any) -> Cell:
    if isinstance(value, dict):
        return "; ".join(f"{key}: {_inner(item)}" for key, item in value.items())
    if isinstance(value, bool):
        return str(value).lower()
    return ", ".join(map(cell_text, value)) if isinstance(value, list) else value


def _inner(value: Any) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key} = {cell_text(item)}" for key, item in value.items())
    return cell_text(_flat(value))
