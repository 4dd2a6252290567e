"""The whole frame as an RLC circuit, in decks that `ngspice -b` runs as they are."""

import numpy as np

from analog.frame.model.schema import DIRECTIONS
from analog.frame.problem.problem import Problem
from analog.numerics.arrays import Array
from analog.solvers.dynamics.by_circuit import ByCircuit
from analog.solvers.dynamics.harmonic.forcing import Forcing
from analog.solvers.dynamics.harmonic.frequencies import frequencies_to_sweep
from analog.solvers.dynamics.inertia import inertia_up_to
from analog.solvers.dynamics.model import Model, Rayleigh
from analog.solvers.dynamics.stiffness_model import stiffness_model_of
from analog.solvers.dynamics.time_history.plan import plan_time_history
from analog.solvers.dynamics.time_history.record import Record
from analog.spice.analyses.ac import NO_OPERATING_POINT
from analog.spice.deck import Deck
from analog.spice.nodal import node_name
from analog.spice.rlc import RlcNetwork, flux_name
from analog.support.errors import listing, warn
from analog.support.names import file_names, printable

POINTS_TO_A_DECADE = 200
FINER = 4  # than the step at which `shake` starts, since a deck cannot halve its own
KEY = [
    "Voltage is velocity and current is force. Inductors are stiffness, capacitors mass and resistors damping.",
    "Parts may be negative. A joint's directions are its own, which are global unless its support is turned.",
]


def sweep_decks(problem: Problem, damping: Rayleigh) -> dict[str, str]:
    """By file name: an AC analysis for each case, or if none has loads for a unit acceleration of the ground."""
    structure, names = problem.structure, problem.loading.names
    frequencies = frequencies_to_sweep(stiffness_model_of(problem, "stiffness", size_limit=False), damping, [])[0]
    stiffness_model = ByCircuit(problem, size_limit=False)
    model = Model(stiffness_model, inertia_up_to(structure, 2 * np.pi * frequencies[-1]))
    loads = Forcing.of(model).loads
    imposed = np.count_nonzero(stiffness_model.imposed, axis=0) > 0
    if imposed.any():
        warn(f"case {listing(np.array(names)[imposed].tolist())} imposes movements, so it has no RLC deck; use `sweep`")
    drives = {
        f"sweep-{tag}.cir": (f"The loads of case {names[k]!r} oscillate.", loads[:, k])
        for k, tag in enumerate(file_names(names, keep="+-"))
        if loads[:, k].any() and not imposed[k]
    } or {
        f"sweep-ground-{axis}.cir": (f"The ground oscillates along {axis}, with a unit acceleration.", -carried)
        for axis, carried in zip("xyz", model.carried.T, strict=True)
        if carried.any()
    }
    network, nodes = damping.network(model.K, model.M), _joint_nodes(stiffness_model)
    analysis = [f"ac dec {POINTS_TO_A_DECADE} {frequencies[0]:g} {frequencies[-1]:g}"]
    for row, name in enumerate(nodes):
        amplitude = f"{float(network.scale[row])!r} * mag(v({node_name(row)})) / mag(2 * pi * frequency)"
        analysis += [f"let curve_{name} = {amplitude}", f"let {name} = vecmax(curve_{name})"]
    return {
        file: _text(
            stiffness_model,
            network,
            [*network.oscillating_sources(fed), NO_OPERATING_POINT],
            analysis,
            f"{note} It prints the top of each amplitude curve_*.",
        )
        for file, (note, fed) in drives.items()
    }


def shake_deck(problem: Problem, damping: Rayleigh, ground: Record, axis: int) -> str:
    """A transient analysis under the ground's acceleration."""
    plan = plan_time_history(stiffness_model_of(problem, "stiffness", size_limit=False), damping, ground, axis)
    stiffness_model = ByCircuit(problem, size_limit=False)
    model = Model(stiffness_model, plan.model.inertia)
    record = plan.record
    step = plan.first_step / FINER
    kept = np.flatnonzero(plan.needed)
    network = damping.network(model.K[kept][:, kept], model.M[kept][:, kept])
    sources = network.following_sources(model.carried[kept, axis], record.times, record.accelerations, step)
    analysis = [f"tran {step!r} {float(record.times[-1])!r} 0 {step!r} uic"]
    for row, name in enumerate(_joint_nodes(stiffness_model)):
        analysis.append(f"let {name} = {float(network.scale[row])!r} * vecmax(abs(v({flux_name(row)})))")
    note = f"The signal is minus the ground's acceleration along {'xyz'[axis]}. It prints peak displacements."
    return _text(stiffness_model, network, sources, analysis, note)


def _joint_nodes(stiffness_model: ByCircuit) -> dict[str, str]:
    """For each node that is a joint's movement, a name for ngspice and its meaning."""
    joints, analogy = stiffness_model.problem.structure.nodes, stiffness_model.analogy
    freedoms: Array = np.concatenate([analogy.terminals, analogy.sways.props])
    tags = file_names(joints)
    return {
        f"{DIRECTIONS[k]}_{tags[joint]}".lower(): f"{DIRECTIONS[k]} of joint {joints[joint]!r}"
        for joint, k in zip(*np.divmod(freedoms, 6), strict=True)
    }


def _text(stiffness_model: ByCircuit, network: RlcNetwork, sources: list[str], analysis: list[str], note: str) -> str:
    deck, nodes = Deck(), _joint_nodes(stiffness_model)
    for row, meaning in enumerate(nodes.values()):
        deck.comment(f"{node_name(row)}: {meaning}; 1 V is {network.scale[row]:g} a second")
    if len(network.scale) > len(nodes):
        deck.comment(f"From {node_name(len(nodes))} on, each node is a shape in which a member vibrates by itself.")
    deck.verbatim(network.parts + sources)
    title = f"frame-analog: {printable(stiffness_model.problem.structure.title or 'a frame')}, as an RLC circuit"
    return deck.standalone(title, [note, *KEY], list(nodes) or [f"v({node_name(0)})"], analysis="\n".join(analysis))
