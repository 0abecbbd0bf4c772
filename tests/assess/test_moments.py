from itertools import combinations, permutations

import numpy as np
import pytest

from rotcli.assess import assess, terms
from rotcli.assess.moments import Moments
from tests.matrices import composite, model, model_terms, signed


@pytest.mark.parametrize(("factors", "order"), [(1, 3), (2, 1), (2, 3), (4, 2), (5, 3)])
def test_every_sum_matches_its_definition(factors, order):
    points = np.random.default_rng(factors).normal(size=(30, factors)) * np.arange(1, factors + 1)
    moments = Moments.of(points, order)
    found = [moments.in_given_units(position) for position in range(len(moments.sums))]
    assert found == pytest.approx(model(points, 2 * order).sum(axis=0), rel=1e-9)


def test_positions_invert_the_table_in_any_order():
    table = terms.monomials(5, 4)
    assert [tuple(row[row > 0] - 1) for row in table] == model_terms(5, 4)
    assert terms.positions(table[:, ::-1], 5).tolist() == list(range(len(table)))


def test_sparse_runs_give_the_same_sums_as_dense_ones():
    rng = np.random.default_rng(0)
    masks = np.vstack([rng.random((5, 12)) < 0.4, np.zeros(12), np.ones(12)])
    points = rng.permutation(np.repeat(masks, 300, axis=0) * rng.normal(size=(2100, 12)))
    moments = Moments.of(points, 3)
    for position in rng.choice(len(moments.sums), 300):
        term = moments.monomials[position]
        expected = points[:, term[term > 0] - 1].prod(axis=1).sum()
        assert moments.in_given_units(position) == pytest.approx(expected, abs=1e-8)


def test_even_sums_are_of_the_first_group_in_the_units_given():
    points = np.random.default_rng(1).normal(size=(9, 6))
    judged, squares = assess(points, 2, groups=(4, 2)), (points**2).T[:4]
    expected = {
        "S2": squares.sum(axis=1),
        "S4": (squares**2).sum(axis=1),
        "S6": (squares**3).sum(axis=1),
        "S22": [a @ b for a, b in combinations(squares, 2)],
        "S42": [a**2 @ b for a, b in permutations(squares, 2)],
        "S222": [a * b @ c for a, b, c in combinations(squares, 3)],
    }
    for name, sums in expected.items():
        assert judged.even_sums(name) == pytest.approx(sums)
    assert assess(signed([1, 1]), 2).even_sums("S222").size == 0


@pytest.mark.parametrize("scale", [1e-150, 1e-9, 1e9, 1e150])
def test_the_scale_is_free(scale):
    plain, scaled = assess(composite(3), 2), assess(scale * composite(3), 2)
    assert (scaled.properties, scaled.rank, scaled.measures) == (plain.properties, 10, plain.measures)
