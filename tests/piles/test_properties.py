"""What must hold for any pile and any graph."""

from itertools import accumulate, pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as some

from pierfe.build.piles.mesh import Mesh, Panel
from pierfe.engine.ordering import order_nodes
from pierfe.model import Model

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=40)


@seeded
@given(some.lists(some.floats(0.05, 9), min_size=1, max_size=8), some.tuples(*[some.floats(-5, 5)] * 3))
def test_any_parabola_of_load_gives_its_exact_shear_and_moment(lengths, coefficients):
    edges = [0.0, *accumulate(lengths)]
    mesh = Mesh([Panel(top, bottom, 8) for top, bottom in pairwise(edges)], [0.0, edges[-1]], [], 1e-3)
    load = np.polynomial.Polynomial(coefficients)
    forces = load(mesh.stations) * mesh.weights
    above = mesh.hosts <= np.arange(len(mesh.nodes) - 1).repeat(2)[:, None]
    arms = mesh.nodes.repeat(2)[1:-1, None] - mesh.stations
    for matrix, ends, exact in (
        (mesh.force_matrix, above @ forces, load.integ()),
        (mesh.moment_matrix, (above * arms) @ forces, load.integ(2)),
    ):
        expected = exact(mesh.samples)
        assert matrix @ ends == pytest.approx(expected, abs=1e-8 * (1 + np.abs(expected).max()))


@seeded
@given(some.lists(some.tuples(some.integers(0, 25), some.integers(1, 25)), max_size=60))
def test_every_node_of_any_graph_is_numbered_once(pairs):
    model = Model()
    for n in range(25):
        model.node((n, 0, 0), "node")
    for start, end in pairs:
        model.tie(start, end, {0: 1.0}, "spring")
    assert sorted(order_nodes(model)[0]) == list(range(26))
