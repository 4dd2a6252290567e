"""What the plots show."""

from concurrent.futures import ThreadPoolExecutor
from itertools import combinations

import pytest
from matplotlib import pyplot

import analog
from analog.drawing.images import rendered
from benchmarks.buildings import building
from tests.common import bar, changed

LISOWSKI = analog.read_frame("lisowski")


def labels(figure):
    return [text.get_text() for text in figure.axes[0].texts]


def every_plot(frame):
    result = analog.solve(frame)
    yield from (analog.plot_frame(frame), analog.plot_deflection(result), analog.plot_network(result))
    yield from (analog.plot_forces(result, quantity) for quantity in ("moment", "torque", "shear", "axial"))
    yield analog.plot_phase(analog.stages(frame))


def test_the_frame_shows_its_names_and_loads():
    shown = labels(analog.plot_frame(analog.read_frame("portal"), "ULS"))
    assert {"A", "B", "C", "D", "AB", "BC", "DC", "27 kN", "16.2 kN/m", "15 kN"} <= set(shown)


def test_a_beams_deflection_is_curved_and_its_peaks_are_labelled():
    result = analog.solve(bar(supports=("pinned", ["uz"]), kind="plane", loads=[{"member": "AB", "qz": -3}]))
    figure = analog.plot_deflection(result)
    x, z = figure.axes[0].collections[1].get_segments()[0].T
    shape = x * (8 - 4 * x**2 + x**3)
    assert z / z.min() == pytest.approx(shape / shape.max(), abs=1e-9)
    assert "largest: 0.208" in labels(figure)
    assert "−1.5" in labels(analog.plot_forces(result, "moment"))
    assert {"3", "−3"} <= set(labels(analog.plot_forces(result, "shear")))


def test_a_network_shows_volts_and_amperes():
    """Rakowski's Mn at a0 and at b0, and a beam whose ends turn by ql³/24EI."""
    assert {"0.332 A", "0.529 A"} <= set(
        labels(analog.plot_network(analog.solve(analog.read_frame("rakowski-grid")), "y"))
    )
    beam = analog.solve(bar(supports=("pinned", ["uz"]), kind="plane", loads=[{"member": "AB", "qz": -3}]))
    assert {"A: 0.333 V", "B: 0.333 V"} <= set(labels(analog.plot_network(beam)))
    with pytest.raises(analog.InputError, match="readings from ngspice"):
        analog.plot_network(analog.solve(LISOWSKI, "stiffness"))


def test_a_network_shows_its_resistors_and_emfs_and_which_way_currents_flow():
    """A fixed beam: l/6EI = 1/9, φ⁰ = ql³/24EI = 1/3, and ql²/12 = 1 flows out of the star at both ends."""
    beam = analog.solve(bar(supports=("fixed", "fixed"), kind="plane", loads=[{"member": "AB", "qz": -3}]))
    figure = analog.plot_network(beam)
    assert {"3 × 0.111 Ω", "0.333 V", "1 A"} <= set(labels(figure))
    first, second = figure.axes[0].collections[-2].get_segments()[:2]  # the last holds the axes' arrows
    assert first[1, 0] < first[0, 0] < 1 < second[0, 0] < second[1, 0]


def test_a_truss_is_drawn_as_a_circuit():
    """The first panel's chord carries 60 × 3 / 2, and its stretch over that is l/EA."""
    frame = analog.read_frame("truss")
    ohms = analog.solve(frame, "stiffness").cases["default"].displacements["B"].ux / 90
    shown = labels(analog.plot_network(analog.solve(frame)))
    assert {"90 A", f"{ohms * 1e6:.3g} µΩ", f"B:x {90 * ohms * 1e6:.3g} µV"} <= set(shown)


def test_modes_and_comparison():
    buckling = analog.buckle(analog.read_frame("tapered-buckling"), modes=2)
    assert "factor 7.0262" in analog.plot_mode(buckling, 2).axes[0].get_title()
    roof = analog.plot_roof(analog.roof("conoid", 3, 1.2, 1))
    assert "95.16" in roof.axes[0].get_title()
    assert {"arch 1", "arch 2", "arch 3"} <= set(labels(roof))
    _, moments, *_ = analog.plot_comparison(analog.compare(LISOWSKI)).axes[0].lines
    assert len(moments.get_xdata()) == 8 * 2 * 3
    assert moments.get_ydata() == pytest.approx(moments.get_xdata(), abs=1e-9)


def test_plots_take_axes():
    figure, (left, right) = pyplot.subplots(1, 2)
    assert analog.plot_frame(LISOWSKI, ax=left) is analog.plot_network(analog.solve(LISOWSKI), ax=right) is figure
    assert "Network y" in right.get_title()


@pytest.mark.parametrize(
    "frame", [LISOWSKI, analog.read_frame("rakowski-grid"), analog.Frame.from_dict(building(3, 3, 5))], ids=repr
)
def test_no_text_overlaps_or_is_clipped(frame):
    for figure in every_plot(frame):
        figure.draw_without_rendering()
        (ax,) = figure.axes
        boxes = [text.get_window_extent() for text in (*ax.texts, ax.title, ax.xaxis.label)]
        assert all(figure.bbox.contains(*corner) for box in boxes for corner in box.get_points())
        shrunk = [box.padded(-1) for box in boxes]
        assert not any(shrunk[first].overlaps(boxes[second]) for first, second in combinations(range(len(boxes)), 2))


@pytest.mark.parametrize(
    ("options", "name", "opening"),
    [
        ([], "a.png", b"\x89PNG"),
        (["--kind", "moment", "--case", "ULS", "--second-order"], "a.svg", b"<?xml"),
        (["--kind", "network"], "a.pdf", b"%PDF"),
        (["--kind", "phase", "--sway", "B:x"], "a.png", b"\x89PNG"),
        (["--kind", "mode", "--mode", 2], "a.png", b"\x89PNG"),
        (["--kind", "comparison"], "a.png", b"\x89PNG"),
    ],
)
def test_the_plot_command(cli, tmp_path, options, name, opening):
    cli("plot", "portal", "--out", tmp_path / name, *options)
    assert (tmp_path / name).read_bytes().startswith(opening)


def test_axial_forces_are_written_on_their_own_bars_in_two_colours():
    """A 3-4-5 bracket under 12: the tie pulls with 20, and the strut pushes with 16."""
    hinged = {"section": "thick", "releases": {"start": ["ry"], "end": ["ry"]}}
    bracket = changed(
        bar(kind="plane", axial="elastic", loads=[{"node": "B", "fz": -12}]),
        nodes={"A": [0, 0, 0], "B": [4, 0, 0], "C": [0, 0, 3]},
        members={"strut": {"nodes": ["A", "B"], **hinged}, "tie": {"nodes": ["C", "B"], **hinged}},
        supports={"A": "pinned", "C": "pinned"},
    )
    texts = {text.get_text(): text for text in analog.plot_forces(analog.solve(bracket), "axial").axes[0].texts}
    tie, strut = texts["20"], texts["−16"]
    assert (tie.xy[0] / 4 + tie.xy[1] / 3, strut.xy[1], *tie.xyann, *strut.xyann) == pytest.approx((1, 0, 0, 0, 0, 0))
    assert tie.get_color() != strut.get_color()


def test_an_envelope_shows_both_signs():
    loads = [{"case": "down", "member": "AB", "qz": -3}, {"case": "up", "member": "AB", "qz": 1}]
    result = analog.solve(bar(supports=("pinned", ["uz"]), kind="plane", loads=loads))
    assert {"−1.5", "0.5"} <= set(labels(analog.plot_envelope(result)))


def test_threads_get_figures_of_their_own_and_leave_no_setting_behind():
    def drawn(length):
        return rendered(analog.plot_frame(bar((length, 0, 1))), "svg")

    alone = list(map(drawn, range(4)))
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(drawn, range(4))) == alone
    assert pyplot.rcParams["svg.hashsalt"] is None
