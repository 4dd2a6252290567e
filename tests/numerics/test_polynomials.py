"""Turning points against polynomials that are built from them."""

import numpy as np
import pytest
from numpy.polynomial import Polynomial

from analog.numerics.polynomials import turning_points


@pytest.mark.parametrize("roots", [[0.3, 2, -1], [0.5, 0.25, 0.75], [0.4, 0.4001, 0.9], [0.001, 0.002, 0.003]])
def test_no_turning_point_is_missed_however_close(roots):
    curve = Polynomial.fromroots(roots).integ()
    which, found = turning_points(np.column_stack([np.zeros(5), curve.coef, np.arange(5.0)]))
    assert set(which) == {1}
    assert np.unique(found.round(7)) == pytest.approx(sorted(root for root in roots if 0 < root < 1), abs=2e-7)
