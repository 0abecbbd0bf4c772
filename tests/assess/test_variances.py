import numpy as np
import pytest

from rotcli.assess import assess, describe_variances
from tests.matrices import (
    composite,
    covariance,
    crossed,
    model,
    model_terms,
    orbit,
    polygon,
    third_order,
    turned,
    variance,
)

RINGS = np.vstack([polygon(7), polygon(8, 1.7)])
LINE = np.array([[-3.0], [-1], [0], [1], [3]])
SLOPE = np.vstack([orbit(2, 2, 0, 0, 0, 0), np.zeros((40, 6))])  # c = 5 and S2² = N·S22


@pytest.mark.parametrize(
    ("points", "order", "groups"),
    [
        (3 * composite(4), 2, None),
        (turned(third_order()), 3, None),
        (crossed(composite(2), 5 * composite(2, 1)), 2, (2, 2)),
        (crossed(LINE, RINGS), 3, (1, 2)),
        (crossed(crossed(RINGS, LINE), 2 * LINE), 3, (2, 1, 1)),
    ],
)
def test_the_variance_function_is_that_of_the_inverse(points, order, groups):
    at = np.random.default_rng(0).normal(size=(8, points.shape[1]))
    parts = np.split(at**2, np.cumsum(groups or [points.shape[1]])[:-1], axis=1)
    radii = np.column_stack([part.sum(axis=1) for part in parts])
    polynomial = assess(points, order, groups=groups).variance_function()
    found = sum(coefficient * (radii**powers).prod(axis=1) for powers, coefficient in polynomial.items())
    assert found == pytest.approx(variance(points, order, at))


def test_the_slope_variance_is_that_of_the_inverse():
    judged = assess(SLOPE, 3)
    polynomial, at = judged.slope_variance_function(), np.random.default_rng(0).normal(size=6)
    for step in np.eye(6):
        (slope,) = np.diff(model(np.array([at - step, at + step]), 2), axis=0) / 2
        expected = slope @ covariance(SLOPE, 2) @ slope
        assert polynomial[(0,)] + polynomial[(1,)] * (at @ at) == pytest.approx(expected)
    assert judged.variance_function() is None
    assert assess(composite(3), 2).slope_variance_function() is None


def test_the_coefficients_variances_are_the_diagonal_of_the_inverse():
    diagonal = dict(zip(model_terms(3, 3), np.diag(covariance(third_order(), 3)), strict=True))
    kinds = {
        "b₀": (),
        "bᵢ": (1,),
        "bᵢᵢ": (2, 2),
        "bᵢⱼ": (0, 2),
        "bᵢᵢᵢ": (1, 1, 1),
        "bᵢᵢⱼ": (0, 2, 2),
        "bᵢⱼₖ": (0, 1, 2),
    }
    found = assess(third_order(), 3).coefficient_variances()
    assert list(found) == list(kinds)
    assert found == pytest.approx({name: diagonal[term] for name, term in kinds.items()})


def test_with_groups_a_term_stands_for_each_kind():
    points = crossed(composite(2), LINE)
    diagonal = dict(zip(model_terms(3, 2), np.diag(covariance(points, 2)), strict=True))
    kinds = {"b₀": (), "b₁": (1,), "b₃": (2,), "b₁₁": (1, 1), "b₃₃": (2, 2), "b₁₂": (0, 1), "b₁₃": (1, 2)}
    found = assess(points, 2, groups=(2, 1)).coefficient_variances()
    assert found == pytest.approx({name: diagonal[term] for name, term in kinds.items()})


def test_variances_in_words():
    """The 13-run design in 2 factors has Var(ŷ)/σ² = 0.2 − 0.075ρ² + 0.14375ρ⁴."""
    rows = dict(describe_variances(assess(composite(2, 5), 2)))
    assert rows["Prediction variance"].startswith("N·Var(ŷ)/σ² = 2.6 − 0.975·ρ² + 1.86875·ρ⁴")
    assert rows["Coefficients"] == "N·Var(b)/σ²: b₀ 2.6, bᵢ 1.625, bᵢᵢ 1.86875, bᵢⱼ 3.25"
    assert "≈" in dict(describe_variances(assess(composite(2, 5, 1.414), 2)))["Prediction variance"]
