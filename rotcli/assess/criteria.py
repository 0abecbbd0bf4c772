"""The equations of each criterion, tried on the moments. Each function yields its worst misses."""

from collections.abc import Iterator, Sequence

import numpy as np

from rotcli.assess import terms
from rotcli.assess.moments import Moments, normal_moments
from rotcli.assess.terms import Floats, Indices
from rotcli.assess.verdict import Miss, first_largest
from rotcli.assess.wording import contrast, number, percent, term_name

_NEGLIGIBLE = 1e-12  # of a mean in standard units


class Equations:
    """The moments of a design whose factors are measured in `units` and fall into groups by `labels`."""

    def __init__(self, moments: Moments, units: Floats, labels: Indices, names: Sequence[str]) -> None:
        self.moments = moments
        self.units = units
        self.labels = labels
        self.names = names
        self.weights = np.round(normal_moments(moments.monomials[moments.even]))
        scales = terms.products(moments.terms, moments.spreads / units) ** 2
        means = moments.sums[moments.even] / moments.runs
        self.means = np.where(means > _NEGLIGIBLE**2, means, 0) * scales

    def rotatable(self) -> Iterator[Miss]:
        """Even sums that have one degree in each group stand as the moments of a normal distribution."""
        yield self._odd_sums()
        group_terms = np.concatenate([[0], self.labels + 1]).astype(np.int16)[self.moments.terms]
        for members in terms.classes(terms.positions(group_terms, self.moments.factors)):
            if len(members) > 1:
                yield self._spread(members)

    def modified(self) -> Iterator[Miss]:
        yield from self.rotatable()
        yield from self.modifying()

    def modifying(self) -> Iterator[Miss]:
        """What a modified design has beyond rotatability, in each group."""
        runs = self.moments.runs
        for inside in terms.classes(self.labels):
            unit = float(self.units[inside[0]])
            s2, s22 = (runs * self._mixed_mean(inside, degree) for degree in (1, 2))
            yield _rescaled("S2²", s2**2, "N·S22", runs * s22, unit, 4)
            if self.moments.order == 3:
                s222 = runs * self._mixed_mean(inside, 3)
                yield _rescaled("S22³", s22**3, "N·S222²", runs * s222**2, unit, 12)

    def slope_rotatable(self) -> Iterator[Miss]:
        """A symmetric second-order design with 4 Var(bᵢᵢ) = Var(bᵢⱼ) (Hader and Park 1978)."""
        yield self._odd_sums()
        first, second = self.moments.terms.T
        kinds = [(first == 0) & (second > 0), (first > 0) & (first == second), (first > 0) & (first < second)]
        yield from (self._spread(np.flatnonzero(kind)) for kind in kinds if kind.any())
        v = self.moments.factors
        if v == 1:
            return
        m2, m4, m22 = (float(self.means[kind].mean()) for kind in kinds)
        along, across = m4 + (v - 1) * m22 - v * m2**2, m4 - m22
        if min(along, across, m22) <= _NEGLIGIBLE * m4:
            yield Miss(1.0, "the second-order coefficients cannot all be estimated")
            return
        pure = (1 / along + (v - 1) / across) / v
        scale = 1 / self.moments.runs
        yield _rescaled("4·Var(bᵢᵢ)/σ²", 4 * pure * scale, "Var(bᵢⱼ)/σ²", scale / m22, self.units[0], -4)

    def _mixed_mean(self, inside: Indices, degree: int) -> float:
        """λ₂, λ₄ or λ₆ of a group: the mean of its squares' products, `degree` distinct factors at a time."""
        member = np.zeros(self.moments.factors + 1, dtype=np.intp)
        member[inside + 1] = 1
        table = self.moments.terms
        chosen = (member[table].sum(axis=1) == degree) & ((table > 0).sum(axis=1) == degree)
        chosen &= self.weights == self.weights[chosen].min()
        return float((self.means / self.weights)[chosen].mean())

    def _odd_sums(self) -> Miss:
        errors = self.moments.odd_errors
        worst = first_largest(errors)
        name, value = term_name(self.moments.monomials[worst], self.names), self.moments.in_given_units(worst)
        error = float(errors.max())
        return Miss(
            error, f"Σ{name} = {number(value)} but should be 0, {percent(error)} of an even sum of its size"
        )

    def _spread(self, members: Indices) -> Miss:
        """The two of these even sums that lie farthest apart, once each is divided by its weight."""
        values = self.means[members] / self.weights[members]
        error = float((values.max() - values.min()) / (values.max() or 1))
        extremes = members[[first_largest(values - values.min()), first_largest(values.max() - values)]]
        ends = sorted(extremes, key=lambda end: (-self.weights[end], end))
        sides = []
        for end in ends:
            multiple, position = self.weights[ends[0]] / self.weights[end], self.moments.even[end]
            name = "Σ" + term_name(self.moments.monomials[position], self.names)
            value = multiple * self.moments.in_given_units(position) if self.means[end] else 0.0
            sides.append((name if multiple == 1 else f"{number(multiple)}·{name}", value))
        return Miss(error, contrast(*sides[0], *sides[1], error))


def _rescaled(left: str, one: float, right: str, other: float, unit: float, degree: int) -> Miss:
    """An equation judged in common units, where nothing overflows, and shown in the units given."""
    error = abs(one - other) / (max(one, other) or 1.0)
    with np.errstate(over="ignore", under="ignore"):
        scale = float(np.float64(unit) ** degree)
    return Miss(error, contrast(left, one * scale, right, other * scale, error))


def likely_groups(moments: Moments, tolerance: float) -> Indices:
    """A label for each factor, shared where two have Σx⁴ = Σy⁴ = 3Σx²y², as factors of one group must."""
    linear = moments.at_order(2).terms[1 : moments.factors + 1]
    squares = linear[:, [1, 1]]
    mixed = moments.at_order(2).of_products(squares[:, None], squares[None])
    pure = np.diag(mixed)
    alike = np.abs(3 * mixed - pure) <= tolerance * pure
    return np.asarray(np.argmax((alike & alike.T) | np.eye(moments.factors, dtype=bool), axis=1))
