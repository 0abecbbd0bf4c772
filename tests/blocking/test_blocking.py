import pytest

import rotcli
from rotcli import InputError, NoDesignError
from tests.definitions import blocking_miss, rotatability_miss

FULL_CUBE = "(a a a a a)x2^5 + (b 0..0)"
PAIRED = "2*a(v=5,k=2)x2^2 + a(complement)x2^3 + (b 0..0)"


def blocked(design, order=2, factors=None, **blocking):
    built = rotcli.build(design, order=order, factors=factors, blocking=blocking)
    assert len(set(built.block_sizes)) == 1 < len(built.block_sizes)
    assert blocking_miss(built.points, built.blocks, order) < 1e-12
    assert rotatability_miss(built.points, order) < 1e-9
    return built


@pytest.mark.parametrize(
    ("design", "size", "axial", "blocks", "fourth_power"),
    [
        (FULL_CUBE, 18, "within", 4, 8),
        (FULL_CUBE, 10, "apart", 6, 16),
        ("a(v=3,k=2)x2^2 + 2*a(complement)x2^1", 8, None, 3, None),
        ("a(v=3,k=2)x2^2 + a(complement)x2^1", 8, None, 3, None),
        ("a(v=4,k=2)x2^2", 9, None, 3, None),
        (PAIRED, 26, "within", 10, 0.8),
        (PAIRED, 16, "apart", 21, 16),
        ("2*a(v=7,k=3)x2^3 + a(complement)x2^4 + (b 0..0)", 16, "apart", 15, 16),
    ],
)
def test_das_and_gills_designs(design, size, axial, blocks, fourth_power):
    built = blocked(design, size=size, axial=axial)
    assert built.block_sizes == [size] * blocks
    assert fourth_power is None or built.ratios["b"].value ** 2 == pytest.approx(fourth_power)


@pytest.mark.parametrize("factors", [2, 3, 4, 5, 6, 7, 8, 11, 15])
def test_any_central_composite_design(factors):
    assert blocked("(a..a) + (b 0..0)", factors=factors, axial="apart").factors == factors


@pytest.mark.parametrize(
    ("design", "order", "runs"),
    [
        ("(a a a a a) + (b 0..0)", 2, 52),
        ("(a a a a) + (b 0..0)", 2, 27),
        ("a(v=7,k=3)", 2, 58),
        ("a(v=9,k=3) + (b..b)", 2, 224),
        ("a(v=7,k=4) + 2*a(complement) + (b 0..0)", 3, 240),
    ],
)
def test_with_no_size_the_fewest_runs(design, order, runs):
    assert blocked(design, order).runs == runs


def test_every_size_that_a_refusal_lists_does_work():
    with pytest.raises(NoDesignError) as caught:
        blocked(FULL_CUBE, size=6)
    for size, runs in [(10, 60), (18, 72), (26, 52)]:
        assert f"{size} ({runs} runs)" in caught.value.hint
        assert blocked(FULL_CUBE, size=size).runs == runs


def test_n0_pads_every_block_alike():
    assert rotcli.build("a(v=4,k=2)", blocking="auto", n0=6).n0_by_block == [2, 2, 2]
    with pytest.raises(InputError, match="3, 6, 9"):
        rotcli.build("a(v=4,k=2)", blocking="auto", n0=4)


def test_a_formula_that_fails_unblocked_says_that_instead():
    with pytest.raises(NoDesignError, match="S4 = 3 S22"):
        blocked("a(v=8,k=2) + (b 0..0)", size=32)
