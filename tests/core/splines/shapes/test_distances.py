import numpy as np
import pytest
from scipy.spatial import KDTree

from core import interpolate_path
from core.splines.shapes.distances import path_distances


@pytest.mark.parametrize("closed", [False, True])
def test_distances_from_a_tangled_path_match_a_dense_search(closed):
    random = np.random.default_rng(0)
    path = interpolate_path(random.random((25, 2)), closed=closed)
    points = random.uniform(-0.5, 1.5, (500, 2))
    found = path_distances(path, *points.T)
    dense = KDTree(path(np.linspace(0, path.t[-1], 200_000))).query(points)[0]
    assert (np.abs(found.distance) <= dense + 1e-9).all()
    assert np.hypot(*(path(found.t) - points).T) == pytest.approx(np.abs(found.distance))


@pytest.mark.parametrize("scale", [1e-100, 1, 1e100])
def test_the_left_is_positive_and_the_ends_stop_the_search(scale):
    path = interpolate_path(np.array([(0, 0), (10, 0)]) * scale)
    found = path_distances(path, np.array([2, 7, 13]) * scale, np.array([1, -2, 4]) * scale)
    assert found.distance / scale == pytest.approx([1, -2, 5])
    assert found.t / scale == pytest.approx([2, 7, 10])


def test_many_points_and_segments_give_the_distance_from_a_circle():
    angle = np.linspace(0, 2 * np.pi, 20_000, endpoint=False)
    circle = interpolate_path(np.column_stack([np.cos(angle), np.sin(angle)]), closed=True)
    radius = np.append(0, np.random.default_rng(1).uniform(0.99, 1.01, len(angle) - 1))
    found = path_distances(circle, radius * np.sin(angle), radius * np.cos(angle))
    assert found.distance == pytest.approx(1 - radius, abs=1e-9)


def test_no_points_have_no_distances():
    assert len(path_distances(interpolate_path([(0, 0), (1, 1)]), [], []).distance) == 0
