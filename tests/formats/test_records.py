"""Records of ground motion, in the spellings that people have."""

import json

import pytest

import analog
from tests.common import changed
from tests.solvers.dynamics.support import one_mass

PEER = "PEER NGA STRONG MOTION DATABASE RECORD\nA quake, 5/19/1940, 180\nACCELERATION TIME SERIES IN UNITS OF G\n"
ESM = "EVENT_NAME: \nSAMPLING_INTERVAL_S: 0.020000\nNDATA: 3\nUNITS: cm/s^2\nDATA_TYPE: ACCELERATION\nUSER5: \n"
CSMIP = (
    "Corrected accelerogram\n  3 points of accel data equally spaced at  .020 sec, in cm/sec2. (8f9.6)\n"
    "  .500000-1.250000 3.000000\n  3 points of veloc data equally spaced at  .020 sec, in cm/sec.  (8f9.6)\n 7 8 9\n"
)


def cosmos(raw_step=0.05, step=20.0, data="acceleration pts, approx 0 secs, units=cm/sec2(04)"):
    """A made-up channel whose fields touch."""
    reals = [f"{ {34: raw_step, 41: 426212.0, 62: step}.get(k, -999.0):13.6f}" for k in range(1, 101)]
    return (
        "Corrected acceleration    (Format v01.20 with 13 text lines)\n"
        " 100 Real-header values follow on  17 lines, Format= (6F13.6)\n"
        + "".join("".join(reals[k : k + 6]) + "\n" for k in range(0, 100, 6))
        + f'   1 Comment line(s) follow, each starting with a "|":\n|\n       3 {data},Format=(10F8.5)\n'
        " 0.50000-1.250003.000000\nEnd-of-data for Chan  1 acceleration\n"
    )


def read(tmp_path, text, **options):
    (tmp_path / "record.csv").write_bytes(text.encode())
    return analog.read_record(tmp_path / "record.csv", **options)


def assert_sample(record):
    assert (record.times, record.accelerations) == (pytest.approx([0, 0.02, 0.04]), pytest.approx([0.5, -1.25, 3]))


@pytest.mark.parametrize(
    "text",
    [
        "0,0.5\n0.02,-1.25\n0.04,3",
        "\ufeffEl Centro, 1940\r\n\r\nt (s),a (m/s²)\r\n0,0.5\r\n0.02,−1.25\r\n0.04,3\r\n,\r\n",
        "sep=;\nZeit;Beschleunigung\n0;0,5\n0,02;-1,25\n0,04;3\n",
        '"0","0,5"\n"0,02","-1,25"\n"0,04","3"\n',
        "# seconds, acceleration\n  0.00   5.0E-01\n  0.02  -1.25D0 # the peak\n  0.04   +3\n",
        "0\t0,5\n0,02\t-1,25\n0,04\t3\n",
        "0,0.5,trigger\n0.02,-1.25\n0.04,3\n",
        "Kobe 17 1 1995\n0.00\t\t0.5\n0.02\t-1.25\n0.04\t\t3\n",
        "time,acc\n# filtered, period 2 s\n0,0.5\n0.02,-1.25\n0.04,3\n",
        "0, 0.5\n0.02, -1.25\n0.04, 3\n",
        ",acc,time [ms]\n0,0.5,0\n1,-1.25,20\n2,3,40\n",
        PEER + "NPTS=      3, DT=   .0200 SEC,\n   .5000000E+00-.1250000E+01\n   .3000000E+01   .0000000E+00\n",
        PEER + "    3    0.0200    NPTS, DT\n0.5 -1.25 3\n",
    ],
)
def test_every_spelling_gives_the_same_record(tmp_path, text):
    assert_sample(read(tmp_path, text))


@pytest.mark.parametrize(
    "text, unit",
    [
        ("A quake\nThe units are (g)\nThe values follow\nNPTS= 3, DT= .02 SEC\n0.5 -1.25 3\n", "g"),
        (ESM + "0.5\n-1.25\n3\n", "cm/s²"),
        (cosmos(), "cm/s²"),
        (cosmos(raw_step=0.02, step=-999.0), "cm/s²"),
        (CSMIP, "cm/s²"),
    ],
    ids=["PEER", "ESM", "COSMOS resampled", "COSMOS", "CSMIP"],
)
def test_the_databases_formats(tmp_path, text, unit):
    assert_sample(record := read(tmp_path, text))
    assert record.unit == unit


@pytest.mark.parametrize(
    "text, message",
    [
        ("0.5\n-1.25\n3\n", "two columns, seconds and acceleration"),
        ("0,0,0,5\n0,02,-1,25\n", "line 1: there are 4 columns"),
        ("0,1\n1,n/a\n2,3\n", "line 2: 'n/a' is not a number"),
        ("NaN,1\n1,2\n2,3\n", "line 1: 'NaN' is not a number"),
        ("0,1\n1,2\n2,\n", "line 3: '' is not a number"),
        ("0,1\n2,2\n1,3\n", "line 3: the time 1 follows 2"),
        (PEER + "NPTS= 4, DT= .02 SEC\n1 2 3\n", "NPTS = 4, but 3 values"),
        (PEER.replace("ACCELERATION", "VELOCITY") + "NPTS= 2, DT= .02 SEC\n1 2\n", "holds no accelerations"),
        ("time,acc,vel\n0:00,1,2\n0:01,2,3\n", "no column holds the times"),
        ("No.,acc\n1,1\n2,2\n3,1\n", "'No.' counts the rows"),
        ("Time step,acc\n0,1\n1,2\n2,1\n", "'Time step' counts the rows"),
        ("time (1/100 s),acc\n0,1\n2,2\n", "unit of the column 'time .1/100 s.' is not known"),
        ("period,acc\n0,1\n1,2\n", "holds a period"),
        ('0,985\n1,"1,250"\n', "line 2: '1,250' may have a decimal mark"),
        ("t,ax,ay\n0,1,2\n1,2,3\n", "'ax', 'ay' all hold accelerations"),
        ("t acc vel\n0 1 2\n1 3\n2 4 5\n", "line 3 has fewer columns"),
        ("0;0,5\n1;1.250\n", "line 2: '1.250' may have a decimal mark or a thousands mark"),
        ("0,00;0,5\n0,02;1,5\n0,04;1.242,5\n", "line 3: '1.242,5' is not a number"),
        (ESM + "1\n2\n", "NDATA = 3, but 2 values"),
        (ESM.replace("ACCELERATION", "ACCELERATION RESPONSE SPECTRUM") + "1\n2\n3\n", "use the ACC file"),
        (cosmos(data="velocity pts, approx 0 secs, units=cm/sec(05)"), "no series of accelerations"),
        (cosmos(data="raw accel. pts, approx 0 secs, units=counts (50)"), "in 'counts'"),
        (cosmos(raw_step=-999.0, step=-999.0), "time step"),
    ],
)
def test_a_faulty_record_is_refused_by_its_line(tmp_path, text, message):
    with pytest.raises(analog.InputError, match=f"record.csv: .*{message}"):
        read(tmp_path, text)


@pytest.mark.parametrize(
    "head, unit",
    [
        ("Time (s)  Acc (m/s2)  Vel (m/s)", "m/s²"),
        ("Time [s] Acc [cm/s^2] Vel [cm/s]", "cm/s²"),
        ("Time (s) Ground acceleration (g) Ground velocity (cm/s)", "g"),
        ("time in s acceleration in gal velocity in kine", "gal"),
        ("time\tground acc.\tground vel.", ""),
        ("# time(s), acc(mm/s/s), vel(mm/s)", "mm/s²"),
        ("Time Acc Vel\n(sec) (in/sec2) (in/sec)\n---- ---- ----", "in/s²"),
        ("Time Acc Vel\ns m·s⁻² m/s", "m/s²"),
        ("time_s accel_g vel_mps", "g"),
        ("t a_g v", ""),
        ('"Time (s)" "NS (%g)" "NS (cm/s)"', "%g"),
        ("Czas [s]  Przyspieszenie [m/s²]  Prędkość [m/s]", "m/s²"),
        ("Units: g\nPGA = 294 cm/s2\ntime acc vel", "g"),
        ("PGA (g): 0.3\ntime acc vel", ""),
        ("time (s)  acc (0.01 g)  vel (m/s)", "0.01 g"),
        ("time (s)  acc (mGal)  vel (m/s)", "mGal"),
        ("time (s)  acc (m/s2) x 10^-3  vel (m/s)", "acc (m/s2) x 10^-3"),
    ],
)
def test_headings_over_columns_parted_by_spaces(tmp_path, head, unit):
    record = read(tmp_path, head + "\n0.00 0.5 7\n0.02 -1.25 8\n0.04 3 9\n")
    assert_sample(record)
    assert record.unit == unit


@pytest.mark.parametrize(
    "head",
    ["t (ms) a (g)", "# time_ms acc", "timeMs accG", "Time Acc\nmsec g", "time in milliseconds\nt a", "Time/ms\tAcc/g"],
)
def test_milliseconds_become_seconds(tmp_path, head):
    assert_sample(read(tmp_path, head + "\n0 0.5\n20 -1.25\n40 3\n"))


@pytest.mark.parametrize(
    "head",
    [
        "Time (s),Velocity (m/s)",
        "t,NS [cm/s]",
        "# time disp",
        "t,x (mm)",
        "Velocity time series",
        "Velocity",
        "T (s),Sa (g)",
    ],
)
def test_another_quantity_is_refused(tmp_path, head):
    with pytest.raises(analog.InputError, match="acceleration"):
        read(tmp_path, head + "\n0,0.5\n0.02,-1.25\n")


@pytest.mark.parametrize(
    "text, message",
    [
        ("".join(f"{20 * k},1\n" for k in range(12)), "read as 20 seconds apart"),
        ("time,acc (m/s)\n0,1\n0.1,2\n", "'acc .m/s.' is taken as accelerations"),
        ("Velocity at the roof of the hall\n0,1\n0.1,2\n", "speaks of velocity"),
        ("time,Vx\n0,1\n0.1,2\n", "'Vx' is taken as accelerations"),
        ("time,Acc X,Y,Z\n0,1,2,3\n0.1,2,3,4\n", "'Acc X' is taken, and 'Y', 'Z' left out"),
        (cosmos() * 2, "holds 2 channels"),
        ("t,a\n0,about 1\n0.1,2\n0.2,3\n", "line 2 is not a row of the table"),
    ],
)
def test_a_doubtful_record_is_read_with_a_warning(tmp_path, text, message):
    with pytest.warns(analog.AnalogWarning, match=message):
        read(tmp_path, text)


@pytest.mark.parametrize(
    "text",
    [
        "0.5\n-1.25\n3\n",
        "0,5\r\n-1,25\r\n3\r\n",
        "Kobe 1995\nacc (g)\n0.5\n-1.25\n3\n",
        "0.5 -1.25\n3\n",
        "0.5,-1.25,3,\n",
        "acc,remark\n0.5,\n-1.25,peak\n3,\n",
        "0,5;-1,25\n3;\n",
        " .5000E+00-.1250E+01\n .3000E+01\n",
        "Sample,acc\n1,0.5\n2,-1.25\n3,3\n",
        "0 0.5\n1 -1.25\n2 3\n",
        "vel,acc\n7,0.5\n9,-1.25\n8,3\n",
        "0,0.5\n0.02,-1.25\n0.04,3",
    ],
)
def test_accelerations_alone_are_read_row_by_row(tmp_path, text):
    assert_sample(read(tmp_path, text, dt=0.02))


@pytest.mark.parametrize(
    "text, message",
    [
        ("0,0.5\n0.01,-1.25\n0.02,3", "times of its own, 0.01 s apart"),
        (PEER + "NPTS= 2, DT= .005 SEC\n1 2\n", "times of its own, 0.005 s apart"),
        ("velocity\n1\n2\n", "holds a velocity"),
        ("ax,ay\n1.5,2\n0,1\n", "keep one"),
        ("NS EW UD\n1.5 2 3\n0 1 2\n", "columns 'NS', 'EW', 'UD'; keep one"),
        ("".join(f"{k // 2 / 100} {(-1) ** k}\n" for k in range(30)), "line 2: the time 0 follows 0"),
        ("acc\nNaN\n1.5\n2\n", "line 2: 'NaN' is not a number"),
        ("1.5,2,3\n4,,6\n", "line 2: '' is not a number"),
        ("1.5\n2\n#N/A\n3\n", "line 3: '#N/A' is not a number"),
    ],
)
def test_a_time_step_that_does_not_fit_the_file_is_refused(tmp_path, text, message):
    with pytest.raises(analog.InputError, match=message):
        read(tmp_path, text, dt=0.02)


@pytest.mark.parametrize(
    "text, message", [("dt = 5 ms\n1.5\n2\n", "its head says 'dt = 5 ms'"), ("12\n" + "0.5\n" * 12, "if it is a count")]
)
def test_a_head_above_accelerations_alone_is_heeded(tmp_path, text, message):
    with pytest.warns(analog.AnalogWarning, match=message):
        read(tmp_path, text, dt=0.02)


@pytest.mark.parametrize(
    "text, dt",
    [("0,1\n" * 300_000, None), ("1 " * 300_000, 0.01), (PEER + "NPTS= 300000, DT= .02\n1 2\n", None)],
    ids=["table", "bare", "PEER"],
)
def test_too_many_rows_are_refused(tmp_path, text, dt):
    with pytest.raises(analog.InputError, match="limit of 250,000 rows"):
        read(tmp_path, text, dt=dt)


def shaken(tmp_path, unit, length, scale):
    """Under a step of 36, the mass swings to 2·36/ω² = 2."""
    record = read(tmp_path, f"time,acceleration {unit}\n0,36\n1,36\n")
    return analog.shake(changed(one_mass(), units={"length": length}), record, "stiffness", scale=scale)


@pytest.mark.parametrize(
    "unit, length, factor", [("(g)", "m", 9.80665), ("(m/s2)", "mm", 1000), ("[gal]", "m", 0.01), ("ft/s²", "in", 12)]
)
def test_a_record_is_converted_only_as_asked(tmp_path, unit, length, factor):
    converted, plain = shaken(tmp_path, unit, length, "auto"), shaken(tmp_path, unit, length, None)
    assert converted.displacements["B"].ux == pytest.approx(2 * factor, rel=1e-3)
    assert plain.displacements["B"].ux == pytest.approx(2, rel=1e-3)
    assert not any("--scale" in warning for warning in converted.warnings)
    assert f"--scale auto, or {factor}" in plain.warnings[0]


@pytest.mark.parametrize(
    "unit, length, scale, warned",
    [
        ("(m/s2)", "m", None, False),
        ("(m/s2)", "", None, False),
        ("(g)", "", None, True),
        ("(cm/s2)", "", None, True),
        ("(counts)", "m", None, True),
        ("(g)", "m", 1, False),
        ("(g)", "m", -1.5 * 9.81, False),
        ("(g)", "mm", 9.81, True),
        ("(m/s2)", "m", 9.81, True),
    ],
)
def test_a_scale_that_does_not_fit_is_warned_of(tmp_path, unit, length, scale, warned):
    assert any("--scale" in warning for warning in shaken(tmp_path, unit, length, scale).warnings) == warned


def test_a_record_without_a_unit_is_judged_by_its_peak():
    with pytest.warns(analog.AnalogWarning, match="as mm/s² its peak is 0.00031 g; give --scale"):
        analog.shake(changed(one_mass(), units={"length": "mm"}), ([0, 1], [3, 3]), "stiffness")


@pytest.mark.parametrize("unit, length, message", [("", "m", "states its unit"), ("(g)", "", "length unit")])
def test_auto_needs_both_units(tmp_path, unit, length, message):
    with pytest.raises(analog.InputError, match=message):
        shaken(tmp_path, unit, length, "auto")


def test_the_commands_take_a_time_step_and_convert(cli, tmp_path):
    (frame := tmp_path / "post.json").write_text(json.dumps(changed(one_mass(), units={"length": "m"}).to_dict()))
    (record := tmp_path / "step.txt").write_text("acc (gal)\n3600\n3600\n")
    options = ("--dt", 1, "--scale", "auto", "--json")
    shake = json.loads(cli("shake", frame, record, *options).stdout)
    compared = json.loads(cli("compare", frame, "--record", record, *options).stdout)
    for found in (shake, compared["reference"]):
        assert found["peaks"]["displacements"]["B"]["ux"] == pytest.approx(2, rel=1e-2)
    cli("netlist", frame, "--out", tmp_path / "decks", "--record", record, *options)
    assert (tmp_path / "decks" / "shake-x.cir").exists()
    assert "give --record too" in cli("compare", frame, "--dt", 1, status=2).stderr
