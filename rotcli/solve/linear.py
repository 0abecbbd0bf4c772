"""Exact linear algebra on equations, with each monomial taken as an unknown of its own."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from rotcli.solve.polynomial import Monomial, Polynomial, total

_MOST_CELLS = 4_000  # exact arithmetic on a larger table costs more than it saves


def _is_small(polynomials: Sequence[Polynomial]) -> bool:
    columns = len({powers for polynomial in polynomials for powers in polynomial.terms})
    return min(len(polynomials), columns) * columns <= _MOST_CELLS


def echelon(
    polynomials: Sequence[Polynomial], first: Callable[[Monomial], bool] = lambda powers: False
) -> list[Polynomial]:
    """Independent equations with the same solutions. Monomials that are `first` are eliminated first."""
    distinct = list(dict.fromkeys(polynomial.primitive() for polynomial in polynomials if polynomial))
    if not _is_small(distinct):
        return distinct
    rows: dict[Monomial, Polynomial] = {}
    for row in distinct:
        for pivot, other in rows.items():
            row = _eliminate(row, other, pivot)
        if row:
            pivot = max(row.terms, key=lambda powers: (first(powers), powers))
            rows = {own: _eliminate(other, row, pivot) for own, other in rows.items()} | {pivot: row}
    return list(rows.values())


def _eliminate(row: Polynomial, other: Polynomial, pivot: Monomial) -> Polynomial:
    if pivot not in row.terms:
        return row
    return (row * other.terms[pivot] - other * row.terms[pivot]).primitive()


def one_signed_consequence(polynomials: Sequence[Polynomial]) -> Polynomial | None:
    """A combination whose coefficients are all positive, so that each of its monomials must be zero.

    By Farkas' lemma there is one exactly when no positive values of the monomials meet the equations.
    It is the dual solution of the simplex method's first phase.
    """
    rows = echelon(polynomials)
    for row in (*polynomials, *rows):
        if row.is_one_signed:
            return row.primitive()
    if len(rows) < 2 or not _is_small(rows):
        return None
    # With every monomial at 1 + z and z ≥ 0, each row is turned so that its right side is not negative.
    rows = [row * -1 if sum(row.terms.values()) > 0 else row for row in rows]
    columns = sorted({powers for row in rows for powers in row.terms})
    table = [
        [Fraction(row.terms.get(c, 0)) for c in columns] + [-Fraction(sum(row.terms.values()))]
        for row in rows
    ]
    gain = [sum(column, Fraction(0)) for column in zip(*table, strict=True)]
    basis = list(range(len(columns), len(columns) + len(rows)))
    while gain[-1] and (entering := next((j for j, g in enumerate(gain[:-1]) if g > 0), None)) is not None:
        # Bland's rule, which cannot cycle.
        _, _, leaving = min(
            (r[-1] / r[entering], basis[i], i) for i, r in enumerate(table) if r[entering] > 0
        )
        pivot = [cell / table[leaving][entering] for cell in table[leaving]]
        for line in (*table, gain):
            if factor := line[entering]:
                line[:] = [
                    cell - factor * other if other else cell for cell, other in zip(line, pivot, strict=True)
                ]
        table[leaving], basis[leaving] = pivot, entering
    if not gain[-1]:
        return None
    return total(Polynomial([(c, -g)]) for c, g in zip(columns, gain, strict=False)).primitive()
