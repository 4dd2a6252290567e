"""Warnings for a collapse factor that simple plastic theory may overstate."""

from collections.abc import Mapping

from analog.frame.problem.problem import Problem
from analog.frame.problem.solution import Solution
from analog.frame.structure.structure import Structure
from analog.solvers.plastic.cautions import beams_near_squash_load, soft_parts
from analog.solvers.plastic.verified import VerifiedCollapse
from analog.solvers.plastic.yield_sites import yielding_forces
from analog.support.errors import listing, warn

MOST_NAMED = 3


def warn_of_collapse_limits(
    problem: Problem, found: Mapping[str, VerifiedCollapse | Solution], standing: list[str]
) -> None:
    """`found` is by case, and `standing` names the cases that never collapse."""
    _warn_of_no_collapse(problem.structure, standing)
    for column, (name, each) in reversed(list(enumerate(found.items()))):
        shares = beams_near_squash_load(problem.kept([column]), each)
        _warn_of_axial_force(name, shares, collapses=name not in standing)
        if isinstance(each, VerifiedCollapse):
            _warn_of_soft_parts(name, each)
    if rough := [
        name for name, each in found.items() if isinstance(each, VerifiedCollapse) and not each.scaled.faithful
    ]:
        warn(
            f"case {listing(rough)} converged only with the stiffnesses brought close together: its collapse factor"
            " holds, but its hinges' factors and its curve are rough; try the other --method"
        )


def _warn_of_no_collapse(structure: Structure, standing: list[str]) -> None:
    if not any(map(yielding_forces, structure.bars)):
        warn("no member can yield, so the frame never collapses; give its sections Mpy and Mpz, or Np for truss bars")
    elif standing:
        warn(
            f"case {listing(standing)} never collapses: it has no load that a mechanism would move, or parts that stay"
            " elastic carry it (springs, torsion, a beam's axial force, or members without Mpy, Mpz or Np);"
            " check those by other means"
        )


def _warn_of_soft_parts(name: str, found: VerifiedCollapse) -> None:
    parts, factor = soft_parts(found)
    if parts:
        named = " and ".join(parts[:MOST_NAMED]) + (" and others" if parts[MOST_NAMED:] else "")
        warn(
            f"case {name!r} reaches its factor of {found.history.collapse:.5g} only after a vast movement of {named},"
            f" which is already large at {factor:.3g}: an elastic part counts in full, however soft; if it stands for"
            " a pin or for no support, use a release or take it out",
            grave=True,
        )


def _warn_of_axial_force(name: str, shares: dict[str, float], collapses: bool) -> None:
    if shares and collapses:
        worst = ", ".join(f"{share:.2f} Np in member {member!r}" for member, share in list(shares.items())[:MOST_NAMED])
        others = f", and matters in {listing(list(shares)[MOST_NAMED:])} too" if len(shares) > MOST_NAMED else ""
        warn(
            f"case {name!r} may collapse sooner, since only truss bars yield in N: at collapse N is {worst}{others};"
            " lower Mpy and Mpz there to allow for it, or check them by other means",
            grave=True,
        )
    elif shares:
        member, share = next(iter(shares.items()))
        warn(
            f"in case {name!r} the elastic N of member {member!r} reaches its Np at a factor of {1 / share:.4g}, but"
            " only truss bars yield in N; check it by other means"
        )
