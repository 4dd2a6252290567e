"""The cheap updates that screen faults, against each faulty board solved afresh."""

import numpy as np
import pytest

from analog.kits.diagnosis.benches import bench_of
from analog.kits.diagnosis.screening import Screen
from analog.kits.diagnosis.sheet import Sheet
from analog.kits.diagnosis.slips import misplaced, slips_of


def test_updates_agree_with_fresh_solutions_where_op_amps_saturate(direct_kits):
    bench = bench_of(direct_kits("lisowski")[0])
    sheet = Sheet(bench, np.array([reading.expected for reading in bench.readings]))
    at_inputs = [part.name for part in sheet.resistors if any(node.endswith("_ip") for node in part.pins)]
    slips = [slip for slip in slips_of(bench) if slip.name in at_inputs][::6]
    screened = Screen(sheet, []).with_moves([(slip.name, slip.pin, slip.hole.strip) for slip in slips])
    fresh = [sheet.predicted([misplaced(bench.placement, slip)]) for slip in slips]
    assert any((each.states != sheet.predicted([]).states).any() for each in fresh)
    assert screened == pytest.approx(np.array([each.volts for each in fresh]), rel=0.05, abs=0.05)
