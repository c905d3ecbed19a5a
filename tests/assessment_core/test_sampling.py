import jax
import jax.numpy as jnp
import numpy as np
import pytest

from assessment_core.curvature import calibrated, whitener
from assessment_core.warp import Series

SERIES = Series(slice(3, 9), (0, 1), lambda free: (jnp.exp(free[0]), jnp.tanh(free[1])))


def test_the_warp_can_be_undone_and_its_jacobian_is_that_of_the_whole_matrix():
    chance = np.random.default_rng(1)
    root, points = chance.normal(size=(9, 9)), chance.normal(0, 0.4, (5, 9))
    warp = SERIES.warp_at(points, root @ root.T + 3 * np.eye(9))
    free, jacobian = SERIES.unwarp(points[0], warp)
    matrix = jax.jacobian(lambda point: SERIES.unwarp(point, warp)[0])(points[0])
    assert abs(jacobian) > 0.05
    assert float(jacobian) == pytest.approx(np.linalg.slogdet(matrix)[1])
    assert np.asarray(SERIES.warped(free, warp)) == pytest.approx(points[0])


def test_calibration_mends_a_curvature_that_is_too_flat_or_too_stiff():
    sd = np.array([3.0, 1.0, 0.1])
    draws = np.random.default_rng(2).normal(0, sd, (4000, 3))
    scale = calibrated(whitener(np.diag([4.0, 1.0, 0.001])), draws, draws / sd**2, 1)
    assert np.linalg.norm(scale, axis=1) == pytest.approx(sd, rel=0.03)
