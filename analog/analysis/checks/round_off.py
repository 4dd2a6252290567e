"""The warning for a circuit whose voltages round-off would swamp."""

from analog.frame.problem.conditioning import FAR_APART, contrast_of
from analog.frame.problem.problem import Problem
from analog.support.errors import warn

SWAMPED = 1e11  # a joint's own stiffness over that which holds it


def warn_of_swamped_circuit(problem: Problem) -> None:
    """The solvers can take a stiff member's deformation as an unknown. A circuit with a node for each joint cannot."""
    contrast = contrast_of(problem)
    if contrast.ratio <= FAR_APART:
        return
    from analog.frame.problem.deformations import deformations_of
    from analog.numerics.grading import harm
    from analog.solvers.stiffness.constraints import constraints_of

    if harm(deformations_of(problem).rows @ constraints_of(problem).basis) > SWAMPED:
        warn(
            f"round-off would swamp this circuit's own voltages, since its stiffnesses are too far apart ({contrast});"
            " a part that is ten thousand times as stiff as its neighbours is rigid enough",
            grave=True,
        )
