"""The codes behind the sign arrays.

A regular fraction in 2^p runs gives each factor a column, a number of p bits. The factor is at −1
in run x when column & x has an odd number of bits. The strength is t when no t columns or fewer
add up to 0, that is, when they are the parity checks of a code of distance t + 1.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product

import numpy as np
from numpy.typing import NDArray

Signs = NDArray[np.int8]
Columns = tuple[int, ...]

# Columns beyond the unit ones, where the greedy choice falls short at strength 4. They come from
# `tools/find_code_words.py`.
LONG_CODES: dict[int, Columns] = {
    9: (124, 142, 180, 185, 219, 281, 333, 342, 363, 395, 412, 435, 492, 506),
    10: (
        159, 252, 319, 363, 373, 430, 470, 505, 591, 638, 693, 698, 727, 747, 807, 858, 861, 915, 941, 969,
        996, 1010, 1023,
    ),
    11: (
        53, 71, 107, 120, 143, 214, 241, 286, 353, 390, 428, 482, 538, 547, 572, 688, 707, 781, 785, 856,
        904, 964, 1023, 1140, 1258, 1319, 1338, 1491, 1513, 1651, 1856, 1870, 1958,
    ),
}  # fmt: skip

KERDOCK_LENGTHS = {128: 16, 2048: 64}  # by runs
# Lifts to the integers modulo 4 of x³ + x + 1 and x⁵ + x² + 1, as the recurrences that they define.
_KERDOCK_RECURRENCES = {16: (1, 3, 2), 64: (1, 2, 1, 0, 0)}


def fraction(columns: Sequence[int], bits: int) -> Signs:
    runs = np.ones((1 << bits, len(columns)), dtype=np.int8)
    for bit in range(bits):
        flip = np.array([-1 if column >> bit & 1 else 1 for column in columns], dtype=np.int8)
        np.multiply(runs[: 1 << bit], flip, out=runs[1 << bit : 2 << bit])
    return runs


def packed(signs: Signs) -> NDArray[np.int64]:
    """Each run as one number, with a bit for each factor at −1."""
    octets = np.zeros((len(signs), 8), dtype=np.uint8)
    octets[:, : (signs.shape[1] + 7) // 8] = np.packbits(signs < 0, axis=1, bitorder="little")
    return octets.view("<i8").ravel()


def unit_columns(bits: int) -> Columns:
    """The full factorial, with the last factor changing fastest."""
    return tuple(1 << bit for bit in reversed(range(bits)))


@cache
def best_columns(factors: int, bits: int, strength: int) -> Columns | None:
    """A regular fraction of distinct runs, as strong as is found, if it reaches `strength`."""
    best = None
    while found := next(_fractions(factors, bits, strength), None):
        best, strength = found, strength + 1
    return best


def _fractions(factors: int, bits: int, strength: int) -> Iterator[Columns]:
    if factors == bits + 1:
        if strength <= bits:
            yield (*unit_columns(bits), (1 << bits) - 1)
        return
    if greedy := _greedy(factors, bits, strength):
        yield greedy
    stored = LONG_CODES.get(bits - (strength - 4), ()) if strength in (4, 5) else ()
    if len(stored) >= factors - bits:
        if strength == 5:  # an overall parity check adds one to an odd distance
            stored = tuple(column << 1 | (column.bit_count() + 1) % 2 for column in stored)
        yield unit_columns(bits) + stored[: factors - bits]


def _greedy(factors: int, bits: int, strength: int) -> Columns | None:
    """Take the first column that keeps the strength, again and again: a lexicographic code."""
    needed = np.bitwise_count(np.arange(1 << bits))
    columns = list(unit_columns(bits))
    while len(columns) < factors:
        columns.append(int(np.argmax(needed >= strength)))
        if not columns[-1]:
            return None
        needed = with_column(needed, columns[-1])
    return tuple(columns)


def with_column(needed: NDArray[np.uint8], column: int) -> NDArray[np.uint8]:
    """Update the fewest columns that add up to each word, for one more column."""
    return np.asarray(np.minimum(needed, needed[np.arange(len(needed)) ^ column] + 1))


@cache
def kerdock(length: int) -> Signs:
    """Strength 4 for length − 1 factors in length²/2 runs: half a Kerdock code, less one column.

    Length 16 is the Nordstrom-Robinson code. The code is the Gray image of a linear one modulo 4
    (Hammons and others 1994). Each `length` runs in a row have strength 2.
    """
    recurrence = _KERDOCK_RECURRENCES[length]
    # Starts that agree modulo 2 stand together, since they make one coset of the Reed-Muller code.
    halves = np.array(list(product((0, 1), repeat=len(recurrence))))
    terms = list((halves[:, None] + 2 * halves).reshape(-1, len(recurrence)).T)
    while len(terms) < length // 2 - 1:
        terms.append(np.dot(recurrence, terms[-len(recurrence) :]) % 4)
    words = np.column_stack([np.zeros_like(terms[0]), *terms])
    words = (words[:, None] + np.array([[0], [1]])).reshape(-1, length // 2) % 4
    gray = np.stack([words >> 1, words >> 1 ^ words & 1], axis=2).reshape(-1, length)
    return np.asarray(1 - 2 * gray[:, 1:], dtype=np.int8)
