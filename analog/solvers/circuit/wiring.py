"""A network's pieces wired into a deck."""

import numpy as np

from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array
from analog.solvers.circuit.networks import Network
from analog.solvers.circuit.pieces import Branch, Piece, Star, branches
from analog.spice.deck import GROUND, Deck
from analog.support.names import file_names


class Wiring:
    """One network's deck, and the quantities worth printing from it."""

    def __init__(self, structure: Structure, network: Network, moments: Array) -> None:
        """Start with the joints. `moments` holds the joint loads, shaped (freedoms, settings)."""
        self.deck = Deck()
        self.printed: list[str] = []
        self._structure = structure
        self._network = network
        self._joint_tags = file_names(structure.nodes)
        self.deck.comment("")
        if network.polarities.odd:
            self.deck.comment("A loop holds an odd number of bent members, so its network is built twice, mirrored.")
        for freedom in sorted(network.polarities.signs):
            for sign in network.polarities.doubled(freedom):
                self.add_node(self._node(freedom, sign), self._meaning("r", freedom, sign), sign * moments[freedom])

    def add_node(self, node: str, meaning: str, fed: Array) -> None:
        """Say what a node's voltage means, and feed it with its load."""
        self.deck.comment(f"v({node}) = {meaning}")
        self.printed.append(f"v({node})")
        if fed.any():
            self.deck.current(node, node, fed)

    def add_piece(self, piece: Piece, windings: list[dict[str, float]]) -> None:
        """Wire a piece to its joints. `windings` holds each port's EMF per volt on each sway node."""
        for copy, signs in enumerate(self._network.port_signs(piece)):
            tag = piece.body.tag[0] + piece.body.tag if copy else piece.body.tag
            names = [f"{tag}_{('start', 'end')[port // 6]}_{'xyz'[port % 3]}" for port in piece.ports]
            self.deck.comment("")
            self.deck.comment(f"{piece.body.label}: {_description(piece)}{', mirrored' if copy else ''}")
            ports = zip(names, piece.freedoms, signs, piece.emfs, piece.torques, windings, strict=True)
            inner = [self._port(piece.body.levers, *port) for port in ports]
            if piece.star:
                self._add_star(piece.star, names, inner)
            else:
                conductance = piece.conductance * np.outer(signs, signs)
                self.add_branches(names[0], inner, branches(conductance, np.diag(conductance)))

    def add_branches(self, name: str, nodes: list[str], parts: list[Branch]) -> None:
        """Wire each branch as a bare resistor if it can be one, and otherwise behind transformers."""
        for number, (weights, ohms) in enumerate(parts, start=1):
            branch = f"b{number}_{name}"
            ratios = {node: weight for node, weight in zip(nodes, weights.tolist(), strict=True) if weight}
            if sorted(np.round(list(ratios.values()), 14)) in ([1], [-1, 1]):
                first, second, *_ = *ratios, GROUND
                self.deck.resistor(branch, first, second, ohms)
            else:
                self.deck.resistor(branch, GROUND, f"in_{branch}", ohms)
                self._series(branch, f"in_{branch}", GROUND, None, ratios)

    def windings(self, by_rotation: dict[int, float]) -> dict[str, float]:
        """Ratios to the joints' rotations, as ratios to their nodes' voltages."""
        signs = self._network.polarities.signs
        return {self._node(freedom, 1): signs[freedom] * ratio for freedom, ratio in by_rotation.items() if ratio}

    def add_diode(
        self,
        name: str,
        label: str,
        volts: Array,
        ratios: dict[str, float],
        ohms: float | None,
        siemens: tuple[float, str],
    ) -> None:
        """Wire a unilateral part, whose gap is `volts` and the windings. A support has no `ohms`."""
        self.deck.comment("")
        self.deck.comment(f"{label}, tension-only or compression-only: v({name}) is its gap, and i(V{name}) its force")
        self._series(name, name, GROUND, volts, {node: ratio for node, ratio in ratios.items() if ratio})
        if ohms:
            self.deck.resistor(name, f"diode_{name}", name, ohms)
        self.deck.diode(name, GROUND, f"diode_{name}" if ohms else name, *siemens)
        self.printed += [f"v({name})", f"i(V{name})"]

    def _add_star(self, star: Star, names: list[str], inner: list[str]) -> None:
        if star.leg == np.inf:
            self.deck.resistor(f"twist_{names[0]}", inner[0], inner[1], star.arms[0])
            return
        hub = f"hub_{names[0]}" if star.leg else GROUND
        for name, node, ohms in zip(names, inner, star.arms, strict=True):
            if ohms < np.inf:
                self.deck.resistor(f"arm_{name}", node, hub, ohms)
        if star.leg:
            self.deck.resistor(f"leg_{names[0]}", hub, GROUND, star.leg)

    def _node(self, freedom: int, sign: int) -> str:
        """The node whose voltage is `sign` times the rotation."""
        if freedom not in self._network.polarities.signs:
            return GROUND
        prefix = "jj" if sign < 0 and freedom in self._network.polarities.odd else "j"
        return f"{prefix}_{self._joint_tags[freedom // 6]}_{'xyz'[freedom % 3]}"

    def _meaning(self, quantity: str, freedom: int, sign: int) -> str:
        axis = self._structure.restraints.axes[freedom // 6, freedom % 6, 3:]
        about = "" if axis[freedom % 3] == 1 else ", about the direction ({:.6g}, {:.6g}, {:.6g})".format(*axis)
        joint = self._structure.nodes[freedom // 6]
        return f"{'+' if sign > 0 else '-'}{quantity}{'xyz'[freedom % 3]} at joint {joint!r}{about}"

    def _port(
        self, levers: bool, name: str, freedom: int, sign: int, emf: Array, torque: Array, windings: dict[str, float]
    ) -> str:
        inner, ratios = f"in_{name}", {node: sign * ratio for node, ratio in windings.items()}
        moment = self._meaning("m", freedom, sign)
        self.deck.comment(f"i(V{name}) = what bending adds to {moment}" if levers else f"i(V{name}) = {moment}")
        self._series(name, self._node(freedom, sign), inner, sign * emf, ratios)
        if torque.any():
            self.deck.current(name, inner, sign * torque)
        self.printed.append(f"i(V{name})")
        return inner

    def _series(self, name: str, plus: str, minus: str, volts: Array | None, ratios: dict[str, float]) -> None:
        """An EMF, which is also the ammeter, in series with a winding for each node in `ratios`."""
        taps = [*(f"w{number}_{name}" for number in range(1, len(ratios) + 1)), minus]
        self.deck.emf(name, plus, taps[0], volts)
        for (primary, ratio), tap, following in zip(ratios.items(), taps, taps[1:], strict=False):
            self.deck.transformer(tap, primary, tap, following, ratio, name)


def _description(piece: Piece) -> str:
    axes = ", ".join(sorted({"xyz"[port % 3] for port in piece.ports}))
    if piece.star is None:
        return f"turned about {axes}, through transformers"
    return {np.inf: "twisted", 0.0: "turned at one end"}.get(piece.star.leg, "bent") + f" about {axes}"
