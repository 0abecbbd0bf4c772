"""Prove closed forms by substitution.

The unknowns without a closed form are eliminated. If the suggested forms meet what remains exactly, those
that it pins down are the solution itself, and not numbers that happen to lie near it.
"""

from collections.abc import Mapping
from decimal import localcontext
from typing import Any

import numpy as np

from rotcli.notation.syntax import is_named
from rotcli.solve.linear import echelon
from rotcli.solve.numeric import LogSystem
from rotcli.solve.polish import WORKING
from rotcli.solve.polynomial import Polynomial
from rotcli.solve.radicals import ClosedForm, suggest
from rotcli.solve.roots import Root
from rotcli.solve.solution import Solution


def exact_ratios(solution: Solution) -> dict[str, ClosedForm]:
    """The proved closed form of (level / its unit)², for each level that has a short one."""
    import sympy

    squares = _proved_squares(solution.root)
    squares |= {level: sympy.Rational(level) ** 2 for level in solution.plan.levels if not is_named(level)}
    ratios = {}
    for level, unit in solution.units.items():
        form = suggest(solution.ratio(level)) if {level, unit} <= squares.keys() else None
        if form and _is_zero(form.symbolic() * squares[unit] - squares[level]):
            ratios[level] = form
    return ratios


def _proved_squares(root: Root) -> dict[str, Any]:
    import sympy

    system = root.system
    with localcontext(WORKING):
        suggested = {name: suggest(value * value) for name, value in root.values.items()}
    squares = {name: form.symbolic() for name, form in suggested.items() if form}
    rows = echelon(system.polynomials, first=lambda powers: any(name not in squares for name, _ in powers))
    closed = [row for row in rows if row.names <= squares.keys()]
    values = {name: sympy.sqrt(square) for name, square in squares.items()}
    if not all(_is_zero(_substituted(row, values)) for row in closed):
        return {}
    moving = system.moving & np.array([name not in root.free for name in system.names], dtype=bool)
    if len(closed) < len(rows):
        point = np.log([float(root.values[name]) for name in system.names])
        loose = LogSystem(closed, system.names).freedom(point, moving)
        return {
            n: square
            for n, square in squares.items()
            if n in system.zeros or not loose[system.names.index(n)]
        }
    return squares


def _substituted(polynomial: Polynomial, values: Mapping[str, Any]) -> Any:
    import sympy

    return polynomial.evaluate(values, lambda number: sympy.Rational(number.numerator, number.denominator))


def _is_zero(number: Any) -> bool:
    import sympy

    if number == 0 or (number := sympy.expand(number)) == 0:
        return True
    if abs(number.evalf(40, maxn=80)) > 1e-25:
        return False
    # The same radical can be spelt in ways that do not cancel; the minimal polynomial sees through them.
    x = sympy.Dummy()
    return bool(sympy.minimal_polynomial(number, x) == x)
