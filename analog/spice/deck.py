"""A PySpice circuit with comments among its parts, whose sources may have several settings."""

from functools import cached_property
from typing import Any

from analog.numerics.arrays import Array
from analog.spice.opamp import OpAmp
from analog.spice.ordering import COUNTER
from analog.support.names import printable

GROUND = "0"

# A user's ngspice reads its start-up files before an exported deck, so the deck undoes what would change its numbers.
OWN_SETTINGS = [
    "set numdgt=17",
    "option gshunt=0",
    "if $?rshunt",  # it cannot be switched off, and some builds warn at its name
    "option rshunt=1e300",
    "end",
]
QUIT = "quit 0"  # given a status, it asks for no confirmation


class Deck:
    """Names and nodes must be harmless already; only comments may hold a user's text."""

    def __init__(self) -> None:
        self._lines: list[str] = []
        self._sources: list[tuple[int, Any, Array]] = []  # line, PySpice element, a value for each setting

    @cached_property
    def _circuit(self) -> Any:
        from PySpice.Spice.Netlist import Circuit

        return Circuit("")

    def comment(self, text: str) -> None:
        """Add a comment line."""
        self._lines.append(comment(text))

    def verbatim(self, lines: list[str]) -> None:
        """Add lines that are written already."""
        self._lines += lines

    def resistor(self, name: str, first: str, second: str, ohms: float) -> None:
        """Add a resistor."""
        self._lines.append(str(self._circuit.R(name, first, second, float(ohms))))

    def capacitor(self, name: str, first: str, second: str, farads: float) -> None:
        """Add a capacitor."""
        self._lines.append(str(self._circuit.C(name, first, second, float(farads))))

    def diode(self, name: str, anode: str, cathode: str, siemens: float, leak: float | str) -> None:
        """Add an ideal diode, by its conductance each way. A real one's drop would drown a frame's volts."""
        volts = f"v({anode},{cathode})"
        self._lines.append(f"B{name} {anode} {cathode} I={volts}*({volts}<0 ? {leak} : {siemens})")

    def formula(self, node: str, volts: str) -> None:
        """Add a source that holds a node at the value of an expression."""
        self._lines.append(f"B{node} {node} {GROUND} V={volts}")

    def counter(self) -> None:
        """Add the source that a DC sweep steps."""
        self._lines.append(COUNTER)

    def amplifier(self, name: str, part: OpAmp, nodes: tuple[str, ...], offset: float = 0.0) -> None:
        """Add an op-amp between the nodes of its subcircuit, and that too if it is the first of its kind."""
        if (model := part.subcircuit())[0] not in self._lines:
            self._lines += model
        own = {"offset": float(offset)} if offset else {}
        self._lines.append(str(self._circuit.X(name, part.name, *nodes, **own)))

    def rising_supply(self, name: str, plus: str, volts: float, seconds: float) -> None:
        """Add a source that rises from nothing in the given time, and then holds."""
        self._lines.append(f"V{name} {plus} {GROUND} PWL(0 0 {seconds!r} {volts!r})")

    def emf(self, name: str, plus: str, minus: str, volts: Array | None) -> None:
        """Add a voltage source, or with None only an ammeter, for the current that enters at `plus`."""
        self._source(self._circuit.V(name, plus, minus, 0.0), volts)

    def current(self, name: str, into: str, amperes: Array) -> None:
        """Add a source of current, from the ground into a node."""
        self._source(self._circuit.I(name, GROUND, into, 0.0), amperes)

    def transformer(self, name: str, primary: str, plus: str, minus: str, ratio: float, ammeter: str) -> None:
        """Add an ideal transformer, whose primary winding lies between a node and the ground.

        Its secondary holds `plus` at `ratio` times the primary's voltage above `minus`. `ammeter` is the EMF that
        carries the current which enters the secondary at `plus`; `ratio` times that current leaves the primary.
        """
        self._lines.append(str(self._circuit.VCVS(name, plus, minus, primary, GROUND, float(ratio))))
        self._lines.append(str(self._circuit.CCCS(name, GROUND, primary, f"V{ammeter}", float(ratio))))

    def controlled_current(self, name: str, into: str, control: str, siemens: float) -> None:
        """Add a source of current, from the ground into a node, in proportion to another node's voltage."""
        self._lines.append(f"G{name} {GROUND} {into} {control} {GROUND} {float(siemens)!r}")

    def current_formula(self, name: str, first: str, second: str, amperes: str) -> None:
        """Add a part whose current, from its first node to its second, is the value of an expression."""
        self._lines.append(f"B{name} {first} {second} I={amperes}")

    def is_live(self, setting: int) -> bool:
        """Whether any source is on."""
        return any(values[setting] for _, _, values in self._sources)

    def parts(self, setting: int = 0) -> str:
        """The lines of the parts and comments."""
        lines = self._lines.copy()
        for line, element, values in self._sources:
            if values[setting]:
                element.dc_value = float(values[setting])
                lines[line] = str(element)
        return "\n".join(lines)

    def standalone(
        self, title: str, notes: list[str], printed: list[str], setting: int = 0, analysis: str = "op"
    ) -> str:
        """A whole deck, with which `ngspice -b` runs the analysis and prints the given quantities."""
        control = [".control", *OWN_SETTINGS, analysis, *(f"print {quantity}" for quantity in printed), QUIT, ".endc"]
        return "\n".join([title, *map(comment, notes), self.parts(setting), "*", *control, ".end", ""])

    def _source(self, element: Any, values: Array | None) -> None:
        if values is not None:
            self._sources.append((len(self._lines), element, values))
        self._lines.append(str(element))


def comment(text: str) -> str:
    """A comment that stays one: `*#` would open a command, and a closing backslash would swallow the next line."""
    return f"* {printable(text)}".rstrip("\\ ")
