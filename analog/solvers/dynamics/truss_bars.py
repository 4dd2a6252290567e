"""A truss bar stays straight in every mode, so its own bending between its joints is checked apart."""

import numpy as np

from analog.frame.members.bar import Bar
from analog.frame.members.kinds.stressed import free_planes
from analog.frame.structure.structure import Structure
from analog.support.errors import listing, warn


def warn_of_bars_own_modes(structure: Structure, lowest: float) -> None:
    """Name the truss bars that would vibrate by themselves below the frame's lowest circular frequency."""
    own = sorted((_own_frequency(bar), bar.name) for bar in structure.bars if bar.truss)
    if names := [name for omega, name in own if omega < lowest]:
        warn(
            f"truss bar {listing(names)} would vibrate between its joints from {own[0][0] / (2 * np.pi):.3g} Hz, below"
            " the frame's lowest mode, but a truss bar's own bending is left out; to include it, make the bar a beam"
            " with hinged ends"
        )


def _own_frequency(bar: Bar) -> float:
    """That of the bar between pins, (π/l)²·√(EI/m); infinite without mass, or where its section gives no I."""
    middle = np.array([bar.length / 2])
    mass, rigidities = bar.masses_at(middle)[0, 0], bar.rigidities_at(middle)[0, 2:]
    given = [rigidities[plane] for plane in free_planes(bar) if bar.properties.given_inertias[plane]]
    return float((np.pi / bar.length) ** 2 * np.sqrt(min(given) / mass)) if given and mass else np.inf
