"""The exact parts of the solver, against brute force."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rotcli
from rotcli.solve.exclusion import is_excluded
from rotcli.solve.linear import one_signed_consequence
from rotcli.solve.numeric import LogSystem
from rotcli.solve.polynomial import Polynomial, total

X, Y = Polynomial.of("x"), Polynomial.of("y")


def test_sums_from_row_counts_are_the_sums_over_the_runs():
    design = "2*(1 2 0 0 0) + cyc(3 0 1 1 0) + 2{123,45,1245}x2^4"
    built = rotcli.build(design, order=3, criterion="custom")
    table = built.solution.problem.sums.table
    assert len(table) == 5 * 3 + 10 * 3 + 10
    for key, polynomial in table.items():
        assert polynomial.evaluate({}) == np.prod([built.points[:, i] ** n for i, n in key], axis=0).sum()


@settings(max_examples=150)
@given(st.lists(st.lists(st.integers(-4, 4), min_size=5, max_size=5), min_size=1, max_size=4))
def test_a_one_signed_consequence_exists_just_when_no_positive_solution_does(rows):
    from scipy.optimize import linprog

    polynomials = [
        total(Polynomial.of(name) * c for name, c in zip("abcde", row, strict=True)) for row in rows
    ]
    consequence = one_signed_consequence(polynomials)
    assert (consequence is None) == linprog(
        np.zeros(5), A_eq=rows, b_eq=np.zeros(len(rows)), bounds=(1, None)
    ).success
    if consequence:
        row = [consequence.terms.get(((name, 1),), 0) for name in "abcde"]
        assert min(row) >= 0 and np.linalg.matrix_rank([*rows, row]) == np.linalg.matrix_rank(rows)


@pytest.mark.parametrize(
    ("cubes", "impossible"), [("1.9", True), ("2", False), ("2.5", False), ("2.9", True)]
)
def test_exclusion_agrees_with_the_power_mean_inequality(cubes, impossible):
    """With x² + y² = 2, x³ + y³ lies from 2 to 2√2."""
    system = LogSystem([X**2 + Y**2 - 2, X**3 + Y**3 - Fraction(cubes)], "xy")
    assert is_excluded(system, np.array([True, True])) == impossible


@pytest.mark.parametrize("far", [Fraction(10) ** 25, Fraction(10) ** -25])
def test_exclusion_does_not_lose_a_far_solution(far):
    assert not is_excluded(LogSystem([X - far, X * Y - 1], "xy"), np.array([True, True]))
