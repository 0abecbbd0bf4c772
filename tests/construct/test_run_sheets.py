import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rotcli
from rotcli import InputError, NoDesignError
from tests.matrices import composite, polygon

COMPOSITE = "(a a a) + (b 0 0)"


def with_factor(design="(a a) + (b 0)", scale=None, **units):
    return rotcli.build(design, scale=scale, factors={"A": units, "B": None}).real_points[:, 0]


def test_scales():
    def points(scale):
        return rotcli.build(COMPOSITE, n0=6, scale=scale).points

    assert (points(None) ** 2).sum(axis=0) == pytest.approx([20] * 3, rel=1e-15)
    assert np.abs(points("cube")).max() == 1
    assert np.linalg.norm(points("sphere"), axis=1).max() == pytest.approx(1, rel=1e-15)
    assert set(np.abs(points("a")).flat) == {0, 1, 8**0.25}
    assert set(np.abs(rotcli.build("(2 2) + (b 0)").points).flat) == {0, 2, 8**0.5}
    with pytest.raises(InputError, match="no level"):
        points("c")


@settings(max_examples=40)
@given(st.decimals(-1000, 1000, places=3), st.decimals("0.001", 1000, places=3))
def test_the_ends_and_the_middle_of_a_range_are_exact(low, width):
    levels = sorted(set(with_factor(low=low, high=low + width)))
    assert levels[::2] == [float(low), float(low + width / 2), float(low + width)]


def test_large_centres_keep_their_digits_and_zero_is_zero():
    assert 123456789012.5 in with_factor(scale="a", center="123456789012.25", step=0.25)
    lowest = with_factor(scale="b", center=0.3, step=0.3, min=0).min()
    assert lowest == 0 and not np.signbit(lowest)


def test_a_range_that_doubles_cannot_hold_is_refused():
    with pytest.raises(NoDesignError, match="too close"):
        with_factor(center="1e15", step=0.3)


def test_a_crossed_bound_is_refused_with_the_step_that_fits():
    with pytest.raises(NoDesignError, match=r"below its min of 0(.|\n)*step of 7\.071 "):
        with_factor(scale="a", center=10, step=8, min=0, max=100)
    assert with_factor(scale="a", center=10, step=7.071, min=0).min() >= 0


def test_shuffling_stays_within_blocks_and_follows_the_seed():
    keys = {"factors": 5, "design": "(a..a) + (b 0..0)", "blocking": 10}
    plain, shuffled, other = (rotcli.build(keys, randomize=seed) for seed in (None, 1, 2))
    assert sorted(shuffled.std_order) == list(range(1, 61))
    assert np.array_equal(shuffled.points, plain.points[shuffled.std_order - 1])
    assert np.array_equal(shuffled.blocks, plain.blocks[shuffled.std_order - 1])
    assert not np.array_equal(shuffled.std_order, other.std_order)


def test_a_seed_gives_the_same_order_in_every_release():
    """Runs are sorted by the seed's first draws: 0.134, 0.847, 0.764, 0.255, 0.495, 0.449, 0.652, ..."""
    assert rotcli.build("(a a) + (b 0)", randomize=1).std_order.tolist() == [9, 1, 4, 6, 5, 7, 3, 8, 2]


def test_points_are_verified_and_kept_as_written():
    built = rotcli.build(points=polygon(5))
    assert np.array_equal(built.points, np.vstack([polygon(5), [0, 0]]))
    assert rotcli.build(points=composite(2, centre=0), criterion="modified").n0 == 8
    assert rotcli.build(points=composite(3, centre=1), n0="uniform").n0 == 6
    with pytest.raises(NoDesignError, match="not rotatable"):
        rotcli.build(points=composite(2, star=1.5))


def test_rounded_points_are_nearly_rotatable_and_still_get_their_centre_run():
    built = rotcli.build(points=composite(2, centre=0, star=1.414))
    assert built.n0 == 1 and "nearly rotatable" in built.warnings[0]


def test_runs_that_the_solver_got_wrong_are_never_returned(monkeypatch):
    from rotcli.solve.criteria import rotatable

    monkeypatch.setattr(rotatable, "_RULES", (("S4", 4, "S22"),))
    with pytest.raises(NoDesignError, match="the runs are not rotatable"):
        rotcli.build(COMPOSITE)


def test_published_figures_never_reach_the_solver():
    built = rotcli.build(COMPOSITE, published={"runs": 99, "n0": 9, "ratios": {"b": 3}})
    assert (built.runs, built.ratios["b"].value) == (14, 8**0.5)
