"""A harmonic response against frequency, and a time history against time."""

import textwrap
from typing import cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, LogLocator, NullFormatter

from analog.analysis.dynamics.harmonic import UNDAMPED, Sweep
from analog.analysis.dynamics.places import Place, acceleration_unit, with_unit
from analog.analysis.dynamics.time_history import Shake
from analog.drawing.canvas import BLUE, FAINT, INK, RED, axes_for
from analog.numerics.arrays import Array
from analog.support.arguments import check_type, pick
from analog.support.names import shortened

SIZE = (7.5, 6.4)  # inches
LEFT, BOTTOM, GAP = 0.12, 0.09, 0.035  # of the whole: room for the axes' wording, and between panels
FEW_POINTS = 30  # so few may straddle a peak, and are not joined up
WIDE = 8  # the ratio of the largest value to the least, past which an axis is logarithmic
DEEPEST = 1e-5  # of the largest amplitude


def plot_sweep(
    sweep: Sweep,
    case: str | None = None,
    node: str | int | None = None,
    direction: str | None = None,
    *,
    member: str | int | None = None,
    ax: Axes | None = None,
) -> Figure:
    """A point's amplitude, acceleration and lag against the frequency; by default in the first case, and where the
    frame moves most. On a `member`, it is the point that moves most."""
    check_type(sweep, Sweep, "sweep")
    structure = sweep.raw.structure
    case = pick(sweep.cases, case, "load case")
    place, *curves = sweep.cases[case].curve(node, direction, member=member)
    unit = structure.units.of(place.direction)
    order = np.argsort(sweep.frequencies)
    frequencies, amplitudes, lags, accelerations = (np.array(each)[order] for each in (sweep.frequencies, *curves))
    whole, panels = _panels(ax, [3, 2, 2])
    style = "o" if len(order) <= FEW_POINTS else "-"
    for panel, sizes, color in ((panels[0], amplitudes, BLUE), (panels[2], accelerations, INK)):
        panel.plot(frequencies, sizes, style, color=color, linewidth=1.4, ms=4)
        if sizes.max() > WIDE * sizes.min() > 0:
            panel.set(yscale="log", ylim=(max(sizes.min() / 1.5, DEEPEST * sizes.max()), 2 * sizes.max()))
        else:
            panel.set_ylim(0, 1.15 * sizes.max() or 1.0)
    phases = np.where(amplitudes > 0, -lags, np.nan)
    panels[1].plot(*_with_gaps(frequencies, phases), style, color=RED, linewidth=1.4, ms=4)
    panels[1].set(yticks=np.arange(-360, 1, 90), ylim=(-380, 20))
    _frequency_axis(panels, frequencies, sweep.natural_frequencies)
    _name(panels[0], with_unit("amplitude", unit))
    _name(panels[1], "phase [°]")
    _name(panels[2], with_unit("acceleration", unit and f"{unit}/s²"))
    peak = f"{amplitudes.max():.4g} {unit}".rstrip()
    notes = [f"The largest amplitude is {peak}, at {frequencies[amplitudes.argmax()]:.4g} Hz."]
    if sweep.natural_frequencies:
        notes.append("Dotted: the natural frequencies.")
    notes.append("The phase is how far the movement lags behind its static deflection.")
    if not sweep.raw.damped:
        notes.append(UNDAMPED)
    return _finish(whole, structure.title, f"Harmonic response at {_briefly(place)}, case {case}", " ".join(notes))


def plot_shake(
    shake: Shake,
    node: str | int | None = None,
    direction: str | None = None,
    *,
    member: str | int | None = None,
    ax: Axes | None = None,
) -> Figure:
    """The ground's acceleration, a point's movement, the base shear and the point's acceleration in time; by default
    where the frame moves most. On a `member`, it is the point that moves most."""
    check_type(shake, Shake, "shake")
    structure, units = shake.raw.structure, shake.raw.structure.units
    place, displacements, accelerations = shake.trace(node, direction, member=member)
    unit = units.of(place.direction)
    histories = (
        (with_unit("ground", acceleration_unit(structure)), shake.ground, INK),
        (with_unit(place.direction, unit), displacements, BLUE),
        (units.labelled("base shear", "f"), shake.base_shears, RED),
        (with_unit("acceleration", unit and f"{unit}/s²"), accelerations, BLUE),
    )
    whole, panels = _panels(ax, [1, 1, 1, 1])
    for panel, (label, values, color) in zip(panels, histories, strict=True):
        peak = np.abs(values).argmax()
        when, size = shake.times[peak], abs(values[peak])
        panel.plot(shake.times, values, color=color, linewidth=0.9)
        panel.plot(when, values[peak], "o", color=color, ms=4)
        note = f"peak {size:.4g} at {when:.4g} s"
        panel.text(0.99, 0.97, note, transform=panel.transAxes, ha="right", va="top", size=8, color=color)
        panel.set(xlim=shake.times[[0, -1]], ylim=np.array([-1.15, 1.4]) * (size or 1.0))
        _name(panel, label)
    panels[-1].set_xlabel("time [s]", size=9)
    caption = "The top panel is the ground's acceleration. The movement is relative to the ground, and the acceleration"
    caption += " in the lowest panel is absolute."
    subject = f"Time history at {_briefly(place)}, ground motion along {shake.direction}"
    return _finish(whole, structure.title, subject, caption)


def _briefly(place: Place) -> Place:
    """With a long name cut short."""
    return place._replace(node=place.node and shortened(place.node), member=place.member and shortened(place.member))


def _with_gaps(frequencies: Array, phases: Array) -> tuple[Array, Array]:
    """With a gap in the line wherever the phases wrap round."""
    gaps = 1 + np.flatnonzero(np.abs(np.diff(phases)) > 181)
    return np.insert(frequencies, gaps, np.nan), np.insert(phases, gaps, np.nan)


def _frequency_axis(panels: list[Axes], frequencies: Array, natural: list[float]) -> None:
    below = panels[-1]
    if frequencies[-1] > WIDE * frequencies[0] > 0:
        below.set_xscale("log")
        below.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if frequencies[-1] < 1e3 * frequencies[0] else (1,)))
        below.xaxis.set_major_formatter(FormatStrFormatter("%g"))
        below.xaxis.set_minor_formatter(NullFormatter())
    for panel in panels:
        panel.vlines(natural, 0, 1, FAINT, "dotted", transform=panel.get_xaxis_transform(), linewidth=1, zorder=1)
    below.set_xlabel("frequency [Hz]", size=9)


def _panels(ax: Axes | None, heights: list[float]) -> tuple[Axes, list[Axes]]:
    """The axes, made blank, and panels within them from the top down, which share their horizontal axis."""
    whole = axes_for(ax, SIZE)
    panels: list[Axes] = []
    top = 1.0
    whole.set(xticks=[], yticks=[], frame_on=False)
    for height in np.array(heights) / sum(heights) * (1 - BOTTOM - GAP * (len(heights) - 1)):
        bounds = (LEFT, top - height, 0.98 - LEFT, height)
        panels.append(whole.inset_axes(bounds, sharex=panels[0] if panels else None))
        panels[-1].tick_params(which="both", labelsize=8, labelbottom=len(panels) == len(heights))
        panels[-1].grid(axis="y", color="#e8e8e8")
        top -= height + GAP
    return whole, panels


def _name(panel: Axes, quantity: str) -> None:
    panel.set_ylabel(shortened(quantity), size=9, parse_math=False)


def _finish(whole: Axes, title: str, subject: str, caption: str) -> Figure:
    points = whole.get_window_extent().width / whole.figure.dpi * 72
    heading = "\n".join(shortened(line, max(20, int(points / 6.2))) for line in (title, subject) if line)
    whole.set_title(heading, size=11, parse_math=False)
    whole.set_xlabel(textwrap.fill(caption, max(20, int(points / 4.5))), size=8, color="#444444", parse_math=False)
    return cast(Figure, whole.figure)
