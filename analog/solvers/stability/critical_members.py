"""Which members drive a buckling mode, and in which plane each bends."""

from typing import NamedTuple

import numpy as np

from analog.frame.structure.structure import Structure
from analog.solvers.stability.critical_loads import Critical
from analog.support.errors import listing

WORTH_NAMING = 0.2  # of the largest share


class CriticalMember(NamedTuple):
    """A member that buckles in a mode."""

    member: str
    about: str  # its local "y" or "z"
    plane: str  # the global plane in which it bends, such as "xz"; empty if that is skew
    share: float  # of the work that compression does in the mode


def critical_members(structure: Structure, critical: Critical) -> list[list[CriticalMember]]:
    """For each mode, the members that have a large share in it, largest first."""
    planes = [plane for plane in critical.geometric.planes if plane.work is not None]
    released = np.zeros((len(planes), len(critical.factors)))
    for number, plane in enumerate(planes):
        amounts = plane.amounts(structure, critical.joints, critical.interior)
        released[number] = np.maximum(-np.sum(amounts * (plane.work @ amounts), axis=0), 0.0)
    found = []
    for shares in (released / released.sum(axis=0)).T:
        named = []
        for number in np.argsort(-shares.round(9), kind="stable")[: np.sum(shares >= WORTH_NAMING * shares.max())]:
            bar, about = structure.bars[planes[number].member], planes[number].about
            across = np.flatnonzero(bar.axes[1 + about])
            plane_name = "xyz".replace("xyz"[across[0]], "") if len(across) == 1 else ""
            named.append(CriticalMember(bar.name, "yz"[about], plane_name, float(shares[number])))
        found.append(named)
    return found


def described(found: list[CriticalMember], most: int = 4) -> str:
    """Such as "'AB', 'DC' about local y, in the xz plane"."""
    alike: dict[tuple[str, str], list[str]] = {}
    for member in found:
        alike.setdefault((member.about, member.plane), []).append(member.member)
    phrases = [
        f"{listing(members, most)} about local {about}" + (f", in the {plane} plane" if plane else "")
        for (about, plane), members in alike.items()
    ]
    return "; ".join(phrases[:2]) + ("; and others" if len(phrases) > 2 else "")
