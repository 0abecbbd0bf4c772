"""Properties of a matrix of runs, straight from their definitions. Nothing here uses rotcli."""

import numpy as np

from tests.matrices import model_terms


def model(points, order):
    return np.column_stack(
        [points[:, list(term)].prod(axis=1) for term in model_terms(points.shape[1], order)]
    )


def inverse(points, order):
    matrix = model(points, order)
    assert np.linalg.matrix_rank(matrix) == matrix.shape[1], "the design is singular"
    return np.linalg.inv(matrix.T @ matrix)


def prediction_variance(points, order, at):
    rows = model(at, order)
    return ((rows @ inverse(points, order)) * rows).sum(axis=1)


def on_spheres(groups, radius, count=12):
    """Random points that lie at one distance from the centre within each group."""
    parts = [np.random.default_rng(i).normal(size=(count, size)) for i, size in enumerate(groups)]
    return np.hstack(
        [radius * (1 + i / 3) * p / np.linalg.norm(p, axis=1)[:, None] for i, p in enumerate(parts)]
    )


def rotatability_miss(points, order, groups=None):
    """How much the variance of a prediction varies over a sphere."""
    points = points / np.sqrt((points**2).mean())
    spheres = [on_spheres(groups or [points.shape[1]], radius) for radius in (0.7, 1.9)]
    variances = prediction_variance(points, order, np.vstack(spheres)).reshape(2, -1)
    return (np.ptp(variances, axis=1) / variances.mean(axis=1)).max()


def slope_miss(points):
    """How much the variance of a fitted quadratic's slope along x1 varies over a sphere."""
    at, step = on_spheres([points.shape[1]], 2 * points.std()), np.eye(points.shape[1])[0]
    rows = model(at + step, 2) - model(at - step, 2)
    variances = ((rows @ inverse(points, 2)) * rows).sum(axis=1)
    return np.ptp(variances) / variances.mean()


def blocking_miss(points, blocks, order):
    """How far a term's mean in a block lies from its mean over all."""
    matrix = model(points / np.sqrt((points**2).mean()), order)
    return max(np.abs(matrix[blocks == b].mean(axis=0) - matrix.mean(axis=0)).max() for b in set(blocks))


def log_d_efficiency(points, order):
    """Up to a constant, on the ball through the farthest run."""
    matrix = model(points / np.linalg.norm(points, axis=1).max(), order)
    return np.linalg.slogdet(matrix.T @ matrix / len(points))[1] / matrix.shape[1]
