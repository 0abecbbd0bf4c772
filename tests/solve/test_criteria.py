import numpy as np
import pytest

import rotcli
from rotcli import NoDesignError
from tests.definitions import rotatability_miss, slope_miss

FIVE_LEVELS = "1(v=8,b=26,r=10,k={3,4},lambda=3)x2^4 + a(v=8,k=2,lambda=1)x2^2"
FIFTY_RUNS = "a1|a2{124,134,234}x2^3 + (b1 0 0 | b2)x2^2 + (d d d | 0)x2^3 + (e 0 0 | 0)x2^1"


def slope(design, **keys):
    return rotcli.build(design, criterion="slope-rotatable", **keys)


@pytest.mark.parametrize(("factors", "n0", "star"), [(2, 1, 2.0903), (2, 2, 1.9836), (3, 1, 2.4324)])
def test_hader_and_parks_central_composite_designs(factors, n0, star):
    built = slope("(1..1) + (a 0..0)", factors=factors, n0=n0)
    assert built.levels["a"] == pytest.approx(star, abs=2e-4)
    assert slope_miss(built.points) < 1e-9


def test_with_c_fixed_repeats_and_centre_runs_are_solved():
    built = slope("a(v=12,b=13,r=4,k={3,4},lambda=1)x2^4 + m*a(v=12,k=3,lambda=2)x2^3", where="S4 = 5*S22")
    assert (built.repeats, built.n0, built.runs) == ({"m": 2}, 288, 1200)
    assert slope_miss(built.points) < 1e-9


def test_a_rounded_n0_is_called_nearly_and_its_cure_works():
    nearly = slope(FIVE_LEVELS, where="S4 = 5*S22")
    assert nearly.n0 == 174 and 1e-9 < slope_miss(nearly.points) < 1e-3
    assert all(words in nearly.warnings[0] for words in ("173.977", "nearly", "%", "'n0: 174'"))
    assert slope_miss(slope(FIVE_LEVELS, n0=174).points) < 1e-9


@pytest.mark.parametrize(
    ("design", "order"),
    [
        ("a(v=6,k=3) + (b 0..0)", 2),
        ("(a a a) + (b 0 0) + (c 0 0)", 2),
        ("(a 0 0) + 6*(b 0 0) + (c c 0) + 3*(d d 0) + (e e e) + 6*(f f f)", 3),
    ],
)
def test_modified_designs_have_the_moments_of_a_normal_distribution(design, order):
    points = rotcli.build(design, order=order, criterion="modified").points
    assert [(points[:, :k] ** 2).prod(axis=1).mean() for k in range(1, order + 1)] == pytest.approx(
        [1] * order, rel=1e-12
    )
    assert rotatability_miss(points, order) < 1e-9


def test_a_miss_past_the_tolerance_is_not_hidden():
    built = rotcli.build("(a a a) + (b 0 0)", criterion="modified")
    assert built.runs == 23 and built.properties["modified"] == "no"
    assert "1.3%, which is more than" in built.warnings[0]


def test_the_thesis_example_is_slope_rotatable_and_fits_no_cubic():
    built = rotcli.build("2*a(v=6,k=2)", order=3, criterion="custom", where=["S6 = 5*S42", "S2^2 = N*S22"])
    assert (built.runs, built.n0) == (200, 80)
    assert "cubic" in built.warnings[0] and slope_miss(built.points) < 1e-9


def test_unbalanced_blocks_are_named_by_a_pair():
    with pytest.raises(NoDesignError, match="factors 3 and 4"):
        rotcli.build("a{12,13,14,23,24,3,4}x2^2", criterion="custom", where="S4 = 3*S22")


def test_fifty_runs_are_singular_and_two_more_mend_them():
    with pytest.raises(NoDesignError, match=r"34 of 35.*x4³"):
        rotcli.build(FIFTY_RUNS, order=3, groups=[3, 1])
    built = rotcli.build(FIFTY_RUNS + " + (0 0 0 | f)", order=3, groups=[3, 1], where="f^2 = a2^2/4")
    assert rotatability_miss(built.points, 3, [3, 1]) < 1e-9 < 1e-3 < rotatability_miss(built.points, 3)
    assert (built.ratios["b2"].relative_to, built.ratios["b2"].value) == ("a2", pytest.approx(1.751329))
    assert (built.points**2).sum(axis=0) == pytest.approx(np.full(4, built.runs))


def test_three_groups():
    design = "(a a|b b|c) + (d 0|0 0|0) + (0 0|e 0|0) + (0 0|0 0|f)"
    built = rotcli.build(design, groups=[2, 2, 1], where="f = c", n0=2)
    assert rotatability_miss(built.points, 2, [2, 2, 1]) < 1e-9
