"""KiCad's S-expressions, and what its kinds of file share."""

from uuid import NAMESPACE_OID, uuid5

from analog.support.names import printable

LIBRARY = "frame-analog"
GENERATOR = "frame_analog"
SHEETS = {"A4": (297, 210), "A3": (420, 297), "A2": (594, 420), "A1": (841, 594), "A0": (1189, 841)}
TITLE_BLOCK = 45.0  # the height that a sheet keeps for it


def form(*words: str | float) -> str:
    """A list in parentheses. Words are written as they are, so any text among them must be `quoted`."""
    written = (word if isinstance(word, str) else f"{round(word, 4):.10g}" for word in words)
    return f"({' '.join(written)})"


def block(head: str, lines: list[str]) -> str:
    """A list with one item to a line."""
    return "\n".join([f"({head}", *lines]).replace("\n", "\n  ") + "\n)"


def quoted(text: str) -> str:
    """Text that stays text. Braces become parentheses, or KiCad would take them for variables and markup."""
    escapes = str.maketrans({"\\": "\\\\", '"': '\\"', "{": "(", "}": ")"})
    return f'"{printable(text).translate(escapes)}"'


def identity(reference: str) -> str:
    """The identifier that ties a footprint to its symbol, and to its entry in the netlist."""
    return str(uuid5(NAMESPACE_OID, f"{LIBRARY} {reference}"))
