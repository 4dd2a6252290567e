"""The circuit that the pictures show obeys Ohm's and Kirchhoff's laws, and its currents are the frame's forces."""

import numpy as np
import pytest

import analog
from analog.solvers.circuit.readout import force_sizes, movement_sizes, readout_of
from tests import random_frames
from tests.common import case_frame

NAMES = ["lisowski", "irregular-1", "tapered_space_static", "kinked_girder", "ring_frame_no_sway", "foundation_grid"]
NAMES += ["plane_truss", "space_truss", "braced_portal", "truss_temperature", "truss_load_across", "end_springs"]
FRAMES = [*map(case_frame, NAMES), *(analog.Frame.from_dict(random_frames.ordinary(seed)) for seed in range(4))]


def drops(part, nodes):
    """The voltage across each resistor, from those at the joints and the EMFs."""
    inner = np.array([p.sign * (nodes[p.freedom].sign or 1) * nodes[p.freedom].volts - p.emf for p in part.ports])
    if part.kind == "twist":
        return [inner[0] - inner[1]]
    if part.kind == "star":
        hub = sum(each.ohms * each.amperes for each in part.resistors if each.role == "leg")
        return [*(inner - hub), hub][: len(part.resistors)]
    return [np.array(each.ratios) @ inner - (0 if each.emf is None else each.emf) for each in part.resistors]


@pytest.mark.parametrize("frame", FRAMES, ids=[*NAMES, *range(4)])
def test_every_resistor_obeys_ohm_and_every_free_joint_kirchhoff(frame):
    solution = analog.solve(frame).raw.solution
    readout, restraints = readout_of(solution), solution.structure.restraints
    leaving = -(restraints.axes @ solution.loading.nodal).reshape(restraints.held.size, -1)
    for part in readout.parts:
        for resistor, drop in zip(part.resistors, drops(part, readout.nodes), strict=True):
            if np.isfinite(resistor.ohms):
                slack = 1e-8 * (movement_sizes(solution).max() + resistor.ohms * force_sizes(solution).max())
                assert resistor.ohms * resistor.amperes == pytest.approx(drop, abs=slack)
        for port in part.ports:
            leaving[port.freedom] += port.sign * port.amperes
    assert np.abs(leaving[restraints.turning.ravel()]).max(initial=0) <= 1e-8 * force_sizes(solution).max()


@pytest.mark.parametrize("name", ["plane_truss", "space_truss", "truss_temperature"])
def test_a_truss_bar_is_l_over_ea_and_carries_its_tension(name):
    result, reference = (analog.solve(case_frame(name), method) for method in ("two-stage", "stiffness"))
    structure, readout = result.raw.solution.structure, readout_of(result.raw.solution)
    assert readout.networks == ["sways"]
    for part, bar, EA in zip(readout.parts, structure.bars, structure.rigidities[:, 0], strict=True):
        (resistor,) = part.resistors
        tensions = [case.along(bar.name, bar.length / 2).N[0] for case in reference.cases.values()]
        assert resistor.ohms == pytest.approx(bar.length / EA)
        assert resistor.amperes == pytest.approx(tensions, abs=1e-7)
        assert resistor.emf.any() <= (name == "truss_temperature")
