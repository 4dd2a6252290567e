"""The RLC decks that `netlists` adds for a frame with mass."""

from dataclasses import replace

from analog.analysis.dynamics.natural_modes import VIBRATION
from analog.analysis.pipeline import studying
from analog.frame.model.frame import Frame
from analog.frame.problem.problem import Problem
from analog.frame.structure.masses import has_mass
from analog.solvers.dynamics.decks import shake_deck, sweep_decks
from analog.solvers.dynamics.model import Rayleigh
from analog.solvers.dynamics.time_history.record import Record
from analog.support.errors import InputError, warn


def rlc_decks(frame: Frame, problem: Problem, ground: Record | None, direction: str) -> dict[str, str]:
    """By file name. Unless a ground motion is asked for, a frame that cannot vibrate still gets its other decks."""
    structure = problem.structure
    damping = Rayleigh.of(frame)
    if ground is None and not has_mass(structure.bars, structure.masses):
        return {}
    try:
        with studying(frame, replace(VIBRATION, shaken_along="" if ground is None else direction)):
            decks = sweep_decks(problem, damping)
    except InputError as error:
        if ground is not None:
            raise
        warn(f"there are no RLC decks: {error}")
        return {}
    if ground is not None:
        unloaded = problem.unloaded(["default"])
        decks[f"shake-{direction}.cir"] = shake_deck(unloaded, damping, ground, "xyz".index(direction))
    return decks
