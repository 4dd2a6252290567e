"""The critical load of an arch-and-purlin roof, by Czulak's method and converged."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from analog.solvers.stability.roofs.converged import converged_mode, terms_for
from analog.solvers.stability.roofs.czulak import czulak_mode
from analog.solvers.stability.roofs.layout import RoofLayout, RoofMode
from analog.support.arguments import as_list, check_choice, check_range
from analog.support.errors import InputError
from analog.support.summary import Summary
from analog.support.tables import Cell, Table
from analog.support.tabulated import Answer

MOST_UNKNOWNS = 6000


@dataclass(frozen=True, repr=False)
class RawRoof:
    """What the package's plots need."""

    layout: RoofLayout


class Roof(Answer):
    """`czulak` and `converged` hold Ω for the "lowest" mode and, on a cylinder, the "symmetric" and "asymmetric" ones.

    `modes["czulak"]` and `modes["converged"]` are the lowest mode's shapes. `load` holds each one's critical load per
    plan area, Ω·EJ/l³, if the span and the arches' stiffness were given.
    """

    def __init__(self, layout: RoofLayout, segments: int, held: frozenset[int], load_per_omega: float | None) -> None:
        super().__init__()
        self.raw = RawRoof(layout)
        found: dict[str, dict[str, RoofMode]] = {
            "czulak": {name: czulak_mode(layout, segments, pattern) for name, pattern in layout.classes(held).items()},
            "converged": {name: converged_mode(layout, pattern) for name, pattern in layout.classes().items()},
        }
        self.modes = {method: min(modes.values(), key=lambda mode: mode.omega) for method, modes in found.items()}
        omegas = {method: {name: mode.omega for name, mode in modes.items()} for method, modes in found.items()}
        self.czulak = {"lowest": self.modes["czulak"].omega} | omegas["czulak"]
        self.converged = {"lowest": self.modes["converged"].omega} | omegas["converged"]
        self.difference = self.czulak["lowest"] / self.converged["lowest"] - 1
        self.load = (
            {method: mode.omega * load_per_omega for method, mode in self.modes.items()} if load_per_omega else {}
        )

    @property
    def summary(self) -> Summary:
        """The converged value, and how far Czulak's is from it."""
        load = f", a load of {self.load['converged']:.6g} per plan area" if self.load else ""
        side = "too high, on the unsafe side" if self.difference > 0 else "too low, on the safe side"
        notes = [f"Czulak's method is {abs(self.difference):.2%} {side}."]
        verdict = f"The roof buckles at Ω = {self.converged['lowest']:.6g}{load}."
        return Summary(verdict, self.warnings, notes, Table("", [], []))

    def content(self) -> dict[str, Any]:
        shapes = {
            method: {key: getattr(mode, key).tolist() for key in mode._fields[1:]}
            for method, mode in self.modes.items()
        }
        load = {"load": self.load} if self.load else {}
        return {
            "czulak": self.czulak,
            "converged": self.converged,
            "difference": self.difference,
            **load,
            "modes": shapes,
        }

    def tables(self) -> list[Table]:
        pairs = {f"Ω, {name}": (omega, self.converged[name]) for name, omega in self.czulak.items()}
        if self.load:
            pairs["load per plan area"] = (self.load["czulak"], self.load["converged"])
        rows: list[list[Cell]] = [[name, *pair, f"{pair[0] / pair[1] - 1:+.2%}"] for name, pair in pairs.items()]
        mode = self.modes["czulak"]
        shape: list[list[Cell]] = [
            [str(k), *row] for k, row in enumerate(mode.vertical[:, 1:-1].round(6).tolist(), start=1)
        ]
        points = [f"point {point}" for point in range(1, mode.vertical.shape[1] - 1)]
        return [
            Table(
                f"Critical load of the {self.raw.layout.shape}, g = Ω·EJ/l³",
                ["", "Czulak", "converged", "difference"],
                rows,
            ),
            Table("Czulak's lowest mode: vertical movement at the ends of the chords", ["arch", *points], shape),
        ]


def roof(
    shape: str,
    arches: int,
    length_ratio: float,
    stiffness_ratio: float,
    *,
    rise: float = 0.3,
    purlins: int = 9,
    segments: int = 6,
    held_arches: Iterable[int] = (),
    span: float | None = None,
    arch_stiffness: float | None = None,
) -> Roof:
    """The critical load of a "cylinder" or "conoid" of two-hinged parabolic arches between rigid gables.

    `length_ratio` is the roof's length over its span, `stiffness_ratio` a purlin's EJ over an arch's, and `rise` the
    rise over the span (at the high gable of a conoid). `purlins` counts those at the springings. Czulak's method keeps
    `held_arches` still, counted from 1 at a conoid's flat end; the converged value always frees every arch.
    """
    check_choice(shape, ("cylinder", "conoid"), "roof shape")
    for what, count, least in (("arches", arches, 1), ("purlins", purlins, 2), ("segments", segments, 3)):
        check_range(count, least, 1000, what, whole=True)
    check_range(length_ratio, 1e-3, 1e3, "length ratio")
    check_range(stiffness_ratio, 0, 1e6, "stiffness ratio")
    check_range(rise, 1e-4, 5, "rise")
    listed = as_list(held_arches, "held_arches")
    for arch in listed:
        check_range(arch, 1, arches, "a held arch", whole=True)
    layout = RoofLayout(shape, arches, length_ratio, stiffness_ratio, rise, purlins)
    held = frozenset(listed)
    if len(held) == arches:
        raise InputError("every arch is held, so the roof cannot buckle; free one")
    if arches * max(segments, terms_for(layout)) > MOST_UNKNOWNS:
        raise InputError(f"{arches} arches of {segments} segments would take many minutes; use fewer of either")
    return Roof(layout, segments, held, _load_per_omega(span, arch_stiffness))


def _load_per_omega(span: float | None, arch_stiffness: float | None) -> float | None:
    if span is None and arch_stiffness is None:
        return None
    if span is None or arch_stiffness is None:
        raise InputError("the critical load in your units needs both the span and the arch stiffness; give the other")
    check_range(span, 1e-30, 1e30, "span")
    check_range(arch_stiffness, 1e-30, 1e30, "arch stiffness")
    return arch_stiffness / span**3
