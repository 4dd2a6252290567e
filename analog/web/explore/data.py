"""All that the explore page's script knows, as `explorer/types.d.ts` declares it. Names are values, and never keys."""

from typing import Any

import numpy as np

from analog.analysis.statics.diagram import stations
from analog.drawing.load_glyphs import glyphs_of
from analog.drawing.outline import typical_length
from analog.drawing.view import projection_for
from analog.frame.members.curves import Curves
from analog.frame.model.frame import Frame
from analog.frame.problem.member_curves import curves_of
from analog.frame.problem.solution import Solution
from analog.frame.structure.structure import Structure
from analog.numerics.arrays import Array
from analog.solvers.circuit.readout import Part, Readout, Resistor, force_sizes, movement_sizes, network_of
from analog.support.names import printable
from analog.web.explore.packing import Packer
from analog.web.explore.runs import Runs

FEW_MEMBERS = 40
STATIONS, FEWER_STATIONS, STATIONS_IN_MODES = 17, 7, 33

Json = dict[str, Any]


class _Numbers:
    """Readings are kept in full, and what is only drawn in single precision."""

    def __init__(self, solution: Solution) -> None:
        self.readings, self.drawn = Packer("<f8"), Packer("<f4")
        self.movement_sizes, self.force_sizes = movement_sizes(solution), force_sizes(solution)

    def movement(self, values: Array, freedom: int | None = None) -> Any:
        """References to movements in one freedom, or shaped (..., 6, runs)."""
        return self.readings.add(values, self.movement_sizes[slice(6) if freedom is None else freedom % 6])

    def force(self, values: Array, freedom: int | None = None) -> Any:
        """The same for forces."""
        return self.readings.add(values, self.force_sizes[slice(6) if freedom is None else freedom % 6])


def page_data(frame: Frame, runs: Runs, readout: Readout) -> Json:
    """The frame, its circuit and the sliders. Every quantity that varies is a reference to a row of packed numbers."""
    solution, structure = runs.solution, runs.solution.structure
    numbers = _Numbers(solution)
    data = {
        "units": {kind: printable(structure.units.of(kind)) for kind in "urfmqt"},
        "directions": np.flatnonzero(~structure.restraints.flat).tolist(),
        **_view(structure),
        "joints": _joints(solution, numbers),
        "members": _members(runs, numbers),
        **_circuit(readout, numbers),
        "cases": [_case(frame, solution, column) for column in range(len(runs.cases))],
        "combinations": [{"name": name, "factors": own.tolist()} for name, own in runs.combinations.items()],
        "loadReach": runs.load_reach,
        "frequencies": runs.swings.frequencies if runs.swings else [],
        "sways": [
            {
                "name": prop.name,
                "joint": prop.freedom // 6,
                "direction": prop.freedom % 6,
                "reach": prop.reach,
                "targets": prop.targets.tolist(),
                "force": numbers.force(prop.forces, prop.freedom),
            }
            for prop in runs.props
        ],
    }
    return data | {
        "runs": len(solution.loading.names),
        "readings": numbers.readings.text(),
        "drawn": numbers.drawn.text(),
    }


def _view(structure: Structure) -> Json:
    """A gridwork moves out of its plane, so it is seen from above and to one side."""
    points = np.vstack([bar.points_at(np.linspace(0, bar.length, 3)) for bar in structure.bars])
    moving = ~structure.restraints.flat[:3] * structure.size
    return {
        "up": structure.up,
        "view": _rounded(projection_for(points, np.vstack([points, points[0] + moving]), structure.up)),
        "typicalLength": typical_length(structure),
    }


def _joints(solution: Solution, numbers: _Numbers) -> list[Json]:
    structure, restraints = solution.structure, solution.structure.restraints
    turn = restraints.axes
    return [
        {
            "name": name,
            "point": structure.points[k].tolist(),
            "axes": _rounded([turn[k, :3, :3], turn[k, 3:, 3:]]),
            "held": (restraints.held[k] & ~restraints.flat).tolist(),
            "sprung": bool(restraints.spring_rates[k].any()),
            "moved": numbers.movement(solution.displacements[k]),
            "ownMoved": numbers.movement(turn[k] @ solution.displacements[k]),
            "load": numbers.force(turn[k] @ solution.loading.nodal[k]),
            "spring": numbers.force(turn[k] @ solution.spring_forces[k]),
            "holding": numbers.force(turn[k] @ solution.needed[k]),
        }
        for k, name in enumerate(structure.nodes)
    ]


def _members(runs: Runs, numbers: _Numbers) -> list[Json]:
    solution, structure = runs.solution, runs.solution.structure
    ends = solution.end_forces.reshape(len(structure.bars), 2, 6, -1)
    own_ends = structure.restraints.axes[structure.ends] @ ends
    sets = curves_of(solution, np.arange(len(structure.bars)))
    curves = {member: each.of_bar(member) for each in sets for member in set(each.bar.tolist())}
    tensions = (solution.local_end_forces[:, 6] - solution.local_end_forces[:, 0]) / 2
    return [
        {
            "name": bar.name,
            "joints": structure.ends[k].tolist(),
            "truss": bar.truss,
            "hinged": (structure.released[k].reshape(2, 6).any(axis=1) & (not bar.truss)).tolist(),
            "forces": numbers.force(ends[k]),
            "ownForces": numbers.force(own_ends[k]),
            "tension": numbers.force(tensions[k], 0),
            **_along(runs, k, curves[k], numbers),
        }
        for k, bar in enumerate(structure.bars)
    ]


def _along(runs: Runs, member: int, curves: Curves, numbers: _Numbers) -> Json:
    """The member's stations, with the deflection and the moment at each in global axes."""
    solution, bar = runs.solution, runs.solution.structure.bars[member]
    detailed = len(solution.structure.bars) <= FEW_MEMBERS or bar.curvature is not None
    count = FEWER_STATIONS if not detailed else STATIONS_IN_MODES if runs.swings else STATIONS
    distances = stations(solution, member, curves, np.zeros(0), count)
    distances = distances[[0, -1]] if bar.truss else distances
    states = curves.at(distances, before=np.diff(distances, append=np.inf) == 0).swapaxes(0, 1)
    if runs.swings:  # a static curve lacks the member's own inertia, and so do its moments, which are left out
        modes = slice(-len(runs.swings.frequencies), None)
        states[..., modes] = 0.0
        states[:, :3, modes] = runs.swings.deflections(member, distances / bar.length)
    axes = bar.axes_at(distances)
    return {
        "points": _rounded(bar.points_at(distances), solution.structure.size),
        "tangents": _rounded(axes[:, 0]),
        "deflections": numbers.drawn.add(states[:, :3], 1e3 * numbers.movement_sizes[:3]),
        "moments": numbers.drawn.add(axes.mT @ states[:, 9:], 1e3 * numbers.force_sizes[3:]),
    }


def _circuit(readout: Readout, numbers: _Numbers) -> Json:
    nodes = [
        {
            "joint": freedom // 6,
            "direction": freedom % 6,
            "network": network_of(freedom),
            "sign": node.sign,
            "sway": node.sway,
            "volts": numbers.movement(node.volts, freedom),
        }
        for freedom, node in readout.nodes.items()
    ]
    index = {freedom: number for number, freedom in enumerate(readout.nodes)}
    return {
        "closed": readout.closed,
        "networks": readout.networks,
        "mirrored": list(readout.mirrored),
        "nodes": nodes,
        "parts": [_part(part, index, numbers) for part in readout.parts],
    }


def _part(part: Part, node_index: dict[int, int], numbers: _Numbers) -> Json:
    ports = [
        {
            "node": node_index[port.freedom],
            "end": port.end,
            "sign": port.sign,
            "emf": numbers.movement(port.emf, port.freedom),
            "amperes": numbers.force(port.amperes, port.freedom),
        }
        for port in part.ports
    ]
    resistors = [_resistor(resistor, part.ports[0].freedom, numbers) for resistor in part.resistors]
    return {"kind": part.kind, "member": part.member, "ports": ports, "resistors": resistors}


def _resistor(resistor: Resistor, freedom: int, numbers: _Numbers) -> Json:
    return {
        "role": resistor.role,
        "ohms": float(resistor.ohms) if np.isfinite(resistor.ohms) else None,
        "amperes": numbers.force(resistor.amperes, freedom),
        "ratios": _rounded(resistor.ratios),
        "emf": 0 if resistor.emf is None else numbers.movement(resistor.emf, freedom),
    }


def _case(frame: Frame, solution: Solution, column: int) -> Json:
    structure, loading = solution.structure, solution.loading.kept([column])
    glyphs = glyphs_of(frame, structure, loading)
    return {
        "name": loading.names[0],
        "loads": [
            {"kind": glyph.key, "points": _rounded(glyph.points, structure.size), "vectors": glyph.vectors.tolist()}
            for glyph in glyphs
        ],
        "heated": np.flatnonzero(loading.strains.any(axis=(1, 2))).tolist(),
    }


def _rounded(values: Any, size: float = 1.0) -> Any:
    """As lists, to a millionth of `size`."""
    return (np.round(values, 6 - int(np.floor(np.log10(size)))) + 0.0).tolist()
