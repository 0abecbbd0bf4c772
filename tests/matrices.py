"""Designs written out from their definitions, and the model matrix, for tests of the verifier."""

from itertools import combinations_with_replacement, permutations, product

import numpy as np

FANO = [[(start + step) % 7 for step in (0, 1, 3)] for start in range(7)]


def signed(*rows):
    return np.array([run for row in rows for run in product(*[(-x, x) if x else (0,) for x in row])], float)


def orbit(*levels):
    return signed(*sorted(set(permutations(levels))))


def composite(factors, centre=3, star=None):
    star = star or 2 ** (factors / 4)
    return np.vstack([orbit(*[1] * factors), orbit(star, *[0] * (factors - 1)), np.zeros((centre, factors))])


def polygon(sides, radius=1.0, turn=0.0):
    angles = turn + 2 * np.pi * np.arange(sides) / sides
    return radius * np.column_stack([np.cos(angles), np.sin(angles)])


def seven_factors(centre=0):
    """Box and Behnken's 56 runs, all on one sphere."""
    return np.vstack(
        [signed(*[[int(i in block) for i in range(7)] for block in FANO]), np.zeros((centre, 7))]
    )


def third_order():
    """32 runs in 3 factors: S4 = 3 S22 and S6 = 5 S42 = 15 S222, solved here by hand.

    With a cube at 1 and pairs at a, S42 = 3 S222 gives a⁶ = 4. The squares p and q of the two axial
    levels then have p² + q² = 8 + 2a⁴ and p³ + q³ = 40.
    """
    squares = 8 + 2 * 4 ** (2 / 3)
    total = next(s.real for s in np.roots([1, 0, -3 * squares, 80]) if squares < s.real**2 < 2 * squares)
    p, q = np.roots([1, -total, (total**2 - squares) / 2])
    a = 4 ** (1 / 6)
    return np.vstack([orbit(1, 1, 1), orbit(a, a, 0), orbit(p**0.5, 0, 0), orbit(q**0.5, 0, 0)])


def crossed(one, other):
    return np.array([[*a, *b] for a in one for b in other])


def turned(points, seed=0):
    size = points.shape[1]
    return points @ np.linalg.qr(np.random.default_rng(seed).normal(size=(size, size)))[0]


def model_terms(factors, order):
    return [term for n in range(order + 1) for term in combinations_with_replacement(range(factors), n)]


def model(points, order):
    return np.array([[np.prod(run[list(term)]) for term in model_terms(len(run), order)] for run in points])


def covariance(points, order):
    """N times the inverse of X′X."""
    matrix = model(points, order)
    return len(points) * np.linalg.inv(matrix.T @ matrix)


def variance(points, order, at):
    rows = model(at, order)
    return ((rows @ covariance(points, order)) * rows).sum(axis=1)


def as_csv(points, header="x1,x2", separator=","):
    lines = [separator.join(f"{value:.15g}" for value in run) for run in points]
    return "\n".join([header, *lines] if header else lines) + "\n"
