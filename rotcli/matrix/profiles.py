"""What a column's values say of its part in the experiment."""

from functools import cached_property

import numpy as np

from rotcli.assess.terms import Floats
from rotcli.matrix.coding import standardised

_SYMMETRIC = 2e-3  # of the skewness; allows for levels rounded to three digits


class Profile:
    """Of a column in which NaN stands for a cell that is not a number."""

    def __init__(self, values: Floats) -> None:
        self.values = values
        self.numbers = values[np.isfinite(values)]
        self.complete = len(self.numbers) == len(values)

    @cached_property
    def _counts(self) -> list[int]:
        edges = np.flatnonzero(np.diff(np.sort(self.numbers), prepend=-np.inf, append=np.inf))
        return list(np.diff(edges).tolist())

    @property
    def levels(self) -> int:
        return len(self._counts)

    @cached_property
    def standard(self) -> Floats:
        return standardised(self.numbers)[0]

    @cached_property
    def skewed(self) -> bool:
        """No factor of a rotatable design is, and nearly every response is."""
        return bool(abs((self.standard**2 * self.standard).mean()) > _SYMMETRIC)

    @property
    def whole(self) -> bool:
        return bool((self.numbers == np.round(self.numbers)).all())

    @property
    def counts_up(self) -> bool:
        """Whether the levels are 1, 2, 3... or 0, 1, 2..."""
        if not (self.complete and self.whole):
            return False
        return bool(self.numbers.min() in (0, 1) and np.ptp(self.numbers) == self.levels - 1)

    @property
    def serial(self) -> bool:
        """Whether the values number the runs, in any order."""
        return self.counts_up and self.levels == len(self.values) > 4

    @property
    def labels(self) -> bool:
        """Text or whole numbers, but not symmetric levels that occur unequally often, as a factor's do."""
        if not self.complete:
            return True
        return self.whole and (self.levels < 3 or self.skewed or len(set(self._counts)) == 1)

    def varies_like_response(self, others: list["Profile"]) -> bool:
        """Far more levels than the plainest factor has, or more than all the symmetric ones."""
        symmetric = [other.levels for other in others if other is not self and not other.skewed]
        if len(symmetric) > 1 and self.skewed and self.levels > max(symmetric):
            return True
        return self.levels > max(5, 1.5 * min(other.levels for other in others))

    def balanced_against(self, factors: list["Profile"]) -> bool:
        """Whether the column stands to the factors as one more factor of a symmetric design would."""
        if not self.complete or self.levels < 3 or self.skewed or self.counts_up:
            return False
        products = (self.standard * factor.standard**power for factor in factors for power in (1, 2))
        return all(abs(product.mean()) <= _SYMMETRIC for product in products)
