"""Solve structural frames as electrical circuits in ngspice.

The names below are the whole public interface. Each is imported when it is first used, so that a program pays only
for the libraries that it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from analog.analysis.buckling import Buckling, buckle
    from analog.analysis.collapse import Collapse, collapse
    from analog.analysis.dynamics.comparison import VibrationComparison, compare_vibration
    from analog.analysis.dynamics.harmonic import Sweep, sweep
    from analog.analysis.dynamics.natural_modes import Modes, modes
    from analog.analysis.dynamics.time_history import Shake, shake
    from analog.analysis.influence_lines import Influence, influence
    from analog.analysis.netlists import netlists
    from analog.analysis.roofs import Roof, roof
    from analog.analysis.statics.comparison import Comparison, compare
    from analog.analysis.statics.result import Result
    from analog.analysis.statics.solve import solve
    from analog.analysis.statics.stages import Stages, stages
    from analog.analysis.statics.transfer_matrices import GirderStates, transfer_matrices
    from analog.drawing.collapse_plots import plot_load_curve, plot_mechanism
    from analog.drawing.comparison_plot import plot_comparison
    from analog.drawing.force_plot import plot_envelope, plot_forces
    from analog.drawing.frame_plot import plot_frame
    from analog.drawing.influence_plot import plot_influence
    from analog.drawing.network_plot import plot_network
    from analog.drawing.response_plots import plot_shake, plot_sweep
    from analog.drawing.shape_plots import plot_deflection, plot_mode, plot_phase, plot_roof
    from analog.formats.examples import example_names
    from analog.formats.frames import read_frame, write_frame
    from analog.formats.pynite.reader import from_pynite
    from analog.formats.records import read_record
    from analog.frame.model.frame import Frame
    from analog.kits.direct.design import design_direct_kit
    from analog.kits.direct.kit import DirectKit
    from analog.kits.evaluation import Evaluation, evaluate_readings
    from analog.kits.files.kit_json import read_kit
    from analog.kits.files.sheet import read_sheet
    from analog.kits.folder import write_kit
    from analog.kits.measuring.design import design_kit
    from analog.kits.measuring.kit import Kit
    from analog.kits.stars.design import design_star_kit
    from analog.kits.stars.kit import StarKit
    from analog.support.errors import AnalogError, AnalogWarning, InputError, MechanismError, SimulationError
    from analog.web.explore.page import Exploration, explore
    from analog.web.report import write_report

_NAMES_BY_MODULE = {
    "frame.model.frame": ["Frame"],
    "support.errors": ["AnalogError", "AnalogWarning", "InputError", "MechanismError", "SimulationError"],
    "formats.examples": ["example_names"],
    "formats.frames": ["read_frame", "write_frame"],
    "formats.pynite.reader": ["from_pynite"],
    "analysis.statics.solve": ["solve"],
    "analysis.netlists": ["netlists"],
    "analysis.statics.result": ["Result"],
    "analysis.influence_lines": ["Influence", "influence"],
    "analysis.statics.stages": ["Stages", "stages"],
    "analysis.statics.comparison": ["Comparison", "compare"],
    "analysis.statics.transfer_matrices": ["GirderStates", "transfer_matrices"],
    "analysis.buckling": ["Buckling", "buckle"],
    "analysis.collapse": ["Collapse", "collapse"],
    "analysis.roofs": ["Roof", "roof"],
    "analysis.dynamics.natural_modes": ["Modes", "modes"],
    "analysis.dynamics.harmonic": ["Sweep", "sweep"],
    "analysis.dynamics.time_history": ["Shake", "shake"],
    "analysis.dynamics.comparison": ["VibrationComparison", "compare_vibration"],
    "formats.records": ["read_record"],
    "kits.measuring.kit": ["Kit"],
    "kits.measuring.design": ["design_kit"],
    "kits.direct.kit": ["DirectKit"],
    "kits.direct.design": ["design_direct_kit"],
    "kits.stars.kit": ["StarKit"],
    "kits.stars.design": ["design_star_kit"],
    "kits.evaluation": ["Evaluation", "evaluate_readings"],
    "kits.files.kit_json": ["read_kit"],
    "kits.files.sheet": ["read_sheet"],
    "kits.folder": ["write_kit"],
    "drawing.frame_plot": ["plot_frame"],
    "drawing.shape_plots": ["plot_deflection", "plot_mode", "plot_phase", "plot_roof"],
    "drawing.force_plot": ["plot_envelope", "plot_forces"],
    "drawing.influence_plot": ["plot_influence"],
    "drawing.network_plot": ["plot_network"],
    "drawing.collapse_plots": ["plot_load_curve", "plot_mechanism"],
    "drawing.response_plots": ["plot_shake", "plot_sweep"],
    "drawing.comparison_plot": ["plot_comparison"],
    "web.explore.page": ["Exploration", "explore"],
    "web.report": ["write_report"],
}
_MODULE_OF = {name: module for module, names in _NAMES_BY_MODULE.items() for name in names}
__all__ = sorted(_MODULE_OF)


def __getattr__(name: str) -> Any:
    if name not in _MODULE_OF:
        raise AttributeError(f"module 'analog' has no attribute {name!r}")
    return getattr(import_module(f"analog.{_MODULE_OF[name]}"), name)


def __dir__() -> list[str]:
    return __all__
