"""KiCad's S-expressions."""

from uuid import NAMESPACE_OID, uuid5

from analog.support.names import printable

LIBRARY = "frame-analog"
GENERATOR = "frame_analog"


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
    """The identifier that ties a footprint to its entry in the netlist."""
    return str(uuid5(NAMESPACE_OID, f"{LIBRARY} {reference}"))
