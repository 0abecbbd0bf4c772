"""Sparse polynomials with rational coefficients: light enough that solving never waits for sympy."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from math import gcd, lcm
from typing import Any

Monomial = tuple[tuple[str, int], ...]  # names in order, each with its exponent
Rational = int | Fraction


def monomial(powers: Iterable[tuple[str, int]]) -> Monomial:
    exponents: dict[str, int] = {}
    for name, exponent in powers:
        exponents[name] = exponents.get(name, 0) + exponent
    return tuple(sorted(exponents.items()))


class Polynomial:
    __slots__ = ("_hash", "terms")

    def __init__(self, terms: Iterable[tuple[Monomial, Rational]] = ()) -> None:
        totals: dict[Monomial, Rational] = {}
        for powers, coefficient in terms:
            totals[powers] = totals.get(powers, 0) + coefficient
        self.terms = {powers: totals[powers] for powers in sorted(totals) if totals[powers]}
        self._hash: int | None = None

    @classmethod
    def of(cls, value: Polynomial | Rational | str) -> Polynomial:
        """A constant, or a name as a variable."""
        if isinstance(value, Polynomial):
            return value
        return cls([(((value, 1),), 1)] if isinstance(value, str) else [((), value)])

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Polynomial) and self.terms == other.terms

    def __hash__(self) -> int:
        if self._hash is None:
            self._hash = hash(tuple(self.terms.items()))
        return self._hash

    def __add__(self, other: Polynomial | Rational) -> Polynomial:
        return Polynomial([*self.terms.items(), *Polynomial.of(other).terms.items()])

    def __sub__(self, other: Polynomial | Rational) -> Polynomial:
        return self + other * -1

    def __mul__(self, other: Polynomial | Rational) -> Polynomial:
        if not isinstance(other, Polynomial):
            return Polynomial((powers, coefficient * other) for powers, coefficient in self.terms.items())
        return Polynomial(
            (monomial(left + right), one * two)
            for left, one in self.terms.items()
            for right, two in other.terms.items()
        )

    __radd__ = __add__
    __rmul__ = __mul__

    def __pow__(self, exponent: int) -> Polynomial:
        result = Polynomial.of(1)
        for _ in range(exponent):
            result *= self
        return result

    @property
    def names(self) -> set[str]:
        return {name for powers in self.terms for name, _ in powers}

    @property
    def is_one_signed(self) -> bool:
        """Whether it is nonzero for all positive values, as its coefficients show."""
        return len({coefficient > 0 for coefficient in self.terms.values()}) == 1

    def sides(self) -> tuple[Polynomial, Polynomial]:
        """Two polynomials with positive coefficients, whose difference this is."""
        left = Polynomial(term for term in self.terms.items() if term[1] > 0)
        return left, left - self

    def primitive(self) -> Polynomial:
        """The multiple with the smallest whole coefficients, the first of them positive."""
        if not self:
            return self
        coefficients = list(self.terms.values())
        factor = Fraction(
            lcm(*(c.denominator for c in coefficients)), gcd(*(c.numerator for c in coefficients))
        )
        factor *= 1 if coefficients[0] > 0 else -1
        return Polynomial((powers, int(c * factor)) for powers, c in self.terms.items())

    def substitute(self, values: Mapping[str, Polynomial | Rational | str]) -> Polynomial:
        if not self.names & values.keys():
            return self
        terms: list[tuple[Monomial, Rational]] = []
        for powers, coefficient in self.terms.items():
            term = Polynomial([(tuple(power for power in powers if power[0] not in values), coefficient)])
            for name, exponent in powers:
                if name in values:
                    term *= Polynomial.of(values[name]) ** exponent
            terms += term.terms.items()
        return Polynomial(terms)

    def evaluate(self, values: Mapping[str, Any], number: Callable[[Rational], Any] = float) -> Any:
        """The value in any arithmetic: floats, arrays, decimals or sympy. `number` converts coefficients."""
        total = number(0)
        for powers, coefficient in self.terms.items():
            term = number(coefficient)
            for name, exponent in powers:
                term = term * values[name] ** exponent
            total = total + term
        return total


def total(polynomials: Iterable[Polynomial]) -> Polynomial:
    return Polynomial(term for polynomial in polynomials for term in polynomial.terms.items())
