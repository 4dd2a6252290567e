"""All that a page's script knows of a solved frame, as `script/types.d.ts` declares it. Names are never keys."""

from itertools import islice
from typing import Any

import numpy as np

from analog.frame.model.frame import Frame
from analog.frame.problem.solution import Solution
from analog.numerics.arrays import Array
from analog.solvers.circuit.readout import Readout, force_sizes, movement_sizes, network_of
from analog.web.explore.outline import Json, case_of, heading_of, joints_of, members_of, records, rounded, view_of
from analog.web.explore.packing import Packer
from analog.web.explore.runs import Runs
from analog.web.explore.stations import stations_of

STEPS, STEPS_IN_MODES = 16, 32  # along a member
ALL_SIX = np.arange(6)


class _Numbers:
    """Readings are kept in full, and what is only drawn in single precision."""

    def __init__(self, solution: Solution) -> None:
        self.readings, self.drawn = Packer("<f8"), Packer("<f4")
        self.movement_sizes, self.force_sizes = movement_sizes(solution), force_sizes(solution)

    def movement(self, values: Any, freedoms: Any = ALL_SIX) -> Any:
        """References to movements shaped (..., freedoms, runs)."""
        return self._add(values, self.movement_sizes, freedoms)

    def force(self, values: Any, freedoms: Any = ALL_SIX) -> Any:
        """The same for forces."""
        return self._add(values, self.force_sizes, freedoms)

    def _add(self, values: Any, sizes: Array, freedoms: Any) -> Any:
        return self.readings.add(np.asarray(values), sizes[np.asarray(freedoms) % 6]) if len(values) else []


def page_data(frame: Frame, runs: Runs, readout: Readout) -> Json:
    """The frame, its circuit and the sliders. Every quantity that varies is a reference to a row of packed numbers."""
    solution = runs.solution
    structure, numbers = solution.structure, _Numbers(solution)
    data = {
        **heading_of(frame, structure.restraints.flat),
        **view_of(structure),
        "joints": _joints(solution, numbers),
        "members": _members(runs, numbers),
        **_circuit(readout, numbers),
        "cases": [case_of(frame, structure, solution.loading.kept([column])) for column in range(len(runs.cases))],
        "combinations": [{"name": name, "factors": own.tolist()} for name, own in runs.combinations.items()],
        "loadReach": runs.load_reach,
        "frequencies": runs.modes.frequencies if runs.modes else [],
        "sways": _sways(runs, numbers),
        "runs": len(solution.loading.names),
    }
    return data | {"readings": numbers.readings.text(), "drawn": numbers.drawn.text()}


def _joints(solution: Solution, numbers: _Numbers) -> list[Json]:
    turn = solution.structure.restraints.axes
    readings = records(
        moved=numbers.movement(solution.displacements),
        reaction=numbers.force(solution.reactions),
        ownMoved=numbers.movement(turn @ solution.displacements),
        load=numbers.force(turn @ solution.loading.nodal),
        spring=numbers.force(turn @ solution.spring_forces),
        holding=numbers.force(turn @ solution.needed),
    )
    return [joint | own for joint, own in zip(joints_of(solution.structure), readings, strict=True)]


def _members(runs: Runs, numbers: _Numbers) -> list[Json]:
    solution, structure = runs.solution, runs.solution.structure
    stations = stations_of(solution, STEPS_IN_MODES if runs.modes else STEPS)
    by_member = stations.by_member()
    if runs.modes:  # a static curve lacks the member's own inertia, and so do its forces, which are left out
        modes = slice(-len(runs.modes.frequencies), None)
        stations.state[..., modes] = 0.0
        for member, own in enumerate(by_member):
            fractions = stations.distance[own] / structure.lengths[member]
            stations.state[own, :3, modes] = runs.modes.deflections(member, fractions)
    deflections = numbers.drawn.add(stations.state[:, :3], 1e3 * numbers.movement_sizes[:3])
    section_forces = numbers.drawn.add(stations.state[:, 6:], 1e3 * numbers.force_sizes)
    ends = solution.end_forces.reshape(len(structure.bars), 2, 6, -1)
    readings = records(
        forces=numbers.force(ends),
        ownForces=numbers.force(structure.restraints.axes[structure.ends] @ ends),
        tension=numbers.force((solution.local_end_forces[:, 6] - solution.local_end_forces[:, 0]) / 2, 0),
        deflections=[deflections[own] for own in by_member],
        sectionForces=[section_forces[own] for own in by_member],
    )
    members = members_of(structure, [stations.distance[own] for own in by_member])
    return [member | own for member, own in zip(members, readings, strict=True)]


def _sways(runs: Runs, numbers: _Numbers) -> list[Json]:
    forces = numbers.force([prop.forces for prop in runs.props], [prop.freedom for prop in runs.props])
    return [
        {
            "name": prop.name,
            "joint": prop.freedom // 6,
            "direction": prop.freedom % 6,
            "reach": prop.reach,
            "targets": prop.targets.tolist(),
            "force": force,
        }
        for prop, force in zip(runs.props, forces, strict=True)
    ]


def _circuit(readout: Readout, numbers: _Numbers) -> Json:
    freedoms, nodes = list(readout.nodes), readout.nodes.values()
    return {
        "closed": readout.closed,
        "networks": readout.networks,
        "mirrored": list(readout.mirrored),
        "nodes": records(
            joint=[freedom // 6 for freedom in freedoms],
            direction=[freedom % 6 for freedom in freedoms],
            network=map(network_of, freedoms),
            sign=[node.sign for node in nodes],
            sway=[node.sway for node in nodes],
            volts=numbers.movement([node.volts for node in nodes], freedoms),
        ),
        "parts": _parts(readout, numbers),
    }


def _parts(readout: Readout, numbers: _Numbers) -> list[Json]:
    ports, resistors = iter(_ports(readout, numbers)), iter(_resistors(readout, numbers))
    return [
        {
            "kind": part.kind,
            "member": part.member,
            "ports": list(islice(ports, len(part.ports))),
            "resistors": list(islice(resistors, len(part.resistors))),
        }
        for part in readout.parts
    ]


def _ports(readout: Readout, numbers: _Numbers) -> list[Json]:
    """Those of every part in turn."""
    ports = [port for part in readout.parts for port in part.ports]
    freedoms = [port.freedom for port in ports]
    node_index = {freedom: number for number, freedom in enumerate(readout.nodes)}
    return records(
        node=[node_index[freedom] for freedom in freedoms],
        end=[port.end for port in ports],
        sign=[port.sign for port in ports],
        emf=numbers.movement([port.emf for port in ports], freedoms),
        amperes=numbers.force([port.amperes for port in ports], freedoms),
    )


def _resistors(readout: Readout, numbers: _Numbers) -> list[Json]:
    """Those of every part in turn."""
    resistors = [resistor for part in readout.parts for resistor in part.resistors]
    freedoms = [part.ports[0].freedom for part in readout.parts for _ in part.resistors]
    emfs = [np.zeros_like(each.amperes) if each.emf is None else each.emf for each in resistors]
    return records(
        role=[each.role for each in resistors],
        ohms=[None if each.ohms == np.inf else float(each.ohms) for each in resistors],
        amperes=numbers.force([each.amperes for each in resistors], freedoms),
        ratios=[rounded(each.ratios) if each.ratios else [] for each in resistors],
        emf=numbers.movement(emfs, freedoms),
    )
