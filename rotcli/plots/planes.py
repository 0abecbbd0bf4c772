"""Charts of one design in the plane of two factors."""

from collections import Counter, defaultdict
from math import cos, pi, sin

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Normalize
from matplotlib.patches import Ellipse
from matplotlib.ticker import MaxNLocator

from rotcli.assess import Assessment
from rotcli.errors import InputError
from rotcli.plots import curves
from rotcli.plots.style import COLOURS, MARKERS, SCALE, Choices, plain
from rotcli.plots.subjects import Subject
from rotcli.spelling import did_you_mean

_MOST_COUNTS = 80
_MANY_MARKS = 2_000


def contours(axes: Axes, subject: Subject, choices: Choices) -> None:
    design = subject.assessment
    plane = _plane(subject, choices)
    across, up, values = curves.over_plane(design, plane)
    values = values / (design.runs if choices.unscaled else 1)
    levels = np.asarray(MaxNLocator(10).tick_values(values.min(), values.max()))
    filled = axes.contourf(across, up, values, levels, cmap=SCALE)
    axes.contour(across, up, values, levels, colors="white", linewidths=0.5)
    axes.figure.colorbar(filled, ax=axes, label=choices.variance_label, shrink=0.8)
    ball = design.points / design.ball_units
    inside = (np.abs(np.delete(ball, plane, axis=1)) < 1e-9).all(axis=1)
    if 0 < inside.sum() <= _MANY_MARKS:
        marks = design.points[inside][:, plane]
        axes.scatter(marks[:, 0], marks[:, 1], s=28, c="white", edgecolors="black", zorder=3)
    others = ", other factors at 0" if design.factors > 2 else ""
    _finish(axes, design, plane, f"{plain(subject.label, 40)}\nVariance contours{others}")


def runs(axes: Axes, subject: Subject, choices: Choices) -> None:
    """Blocks that share a spot stand in a ring around it, and a figure counts the runs there."""
    design = subject.assessment
    plane = _plane(subject, choices)
    units = design.ball_units[list(plane)]
    labels = design.blocks.labels if design.blocks else [""]
    blocks = design.blocks.of_run.tolist() if design.blocks else [0] * design.runs
    spots: dict[tuple[float, float], Counter[int]] = defaultdict(Counter)
    for (across, up), block in zip(
        np.round(design.points[:, plane] / units, 3).tolist(), blocks, strict=True
    ):
        spots[across, up][block] += 1
    marks, size = [], 40 if len(spots) <= _MOST_COUNTS and len(labels) <= len(COLOURS) else 12
    for (across, up), there in sorted(spots.items()):
        ring = 0 if len(there) == 1 else min(0.06, 0.02 + 0.006 * len(there))
        for place, block in enumerate(sorted(there)):
            angle = pi - 2 * pi * place / len(there)
            marks.append((across + ring * cos(angle), up + ring * sin(angle), block))
        if there.total() > 1 and len(spots) <= _MOST_COUNTS:
            corner = (across + 0.7 * ring + 0.03) * units[0], (up + 0.7 * ring + 0.03) * units[1]
            axes.text(*corner, str(there.total()), fontsize=8, color="#444444")
    table = np.array(marks)
    places, owners, dense = table[:, :2] * units, table[:, 2], len(marks) > _MANY_MARKS
    if len(labels) > len(COLOURS):
        scale = ScalarMappable(Normalize(0.5, len(labels) + 0.5), colormaps[SCALE].resampled(len(labels)))
        axes.scatter(places[:, 0], places[:, 1], s=size, c=scale.to_rgba(owners + 1), rasterized=dense)
        ticks = list(range(1, len(labels) + 1, 1 + len(labels) // 13))
        bar = axes.figure.colorbar(scale, ax=axes, label="Block", shrink=0.8)
        bar.set_ticks(ticks, labels=[plain(str(labels[tick - 1]), 12) for tick in ticks])
    else:
        for block, label in enumerate(labels):
            across, up = places[owners == block].T
            name = f"Block {plain(str(label), 12)}"
            axes.scatter(
                across, up, size, COLOURS[block], marker=MARKERS[block], label=name, rasterized=dense
            )
        if len(labels) > 1:
            axes.legend(loc="upper left", bbox_to_anchor=(1, 1), handletextpad=0.2)
    axes.add_patch(Ellipse((0, 0), 2 * units[0], 2 * units[1], fill=False, color="#bbbbbb", zorder=0))
    seen = ", projected" if design.factors > 2 else ""
    _finish(axes, design, plane, f"{plain(subject.label, 40)}\n{design.runs} runs{seen}")


def _plane(subject: Subject, choices: Choices) -> tuple[int, int]:
    names = subject.assessment.names
    if len(names) < 2:
        raise InputError(f"{subject.label} has one factor, and so no plane")
    known = {str(index + 1): index for index in range(len(names))}
    known |= {name.casefold(): index for index, name in enumerate(names)}
    found = []
    for wanted in choices.plane or names[:2]:
        if wanted.casefold() not in known:
            raise InputError(f"{subject.label} has no factor {wanted!r}", hint=did_you_mean(wanted, names))
        found.append(names.index(wanted) if wanted in names else known[wanted.casefold()])
    if found[0] == found[1]:
        raise InputError(f"a plane needs two different factors, not {names[found[0]]} twice")
    return found[0], found[1]


def _finish(axes: Axes, design: Assessment, plane: tuple[int, int], title: str) -> None:
    across, up = (1.12 * float(design.ball_units[factor]) for factor in plane)
    axes.set(xlim=(-across, across), ylim=(-up, up), aspect=across / up, title=title)
    axes.set_xlabel(f"{plain(design.names[plane[0]])} (coded)")
    axes.set_ylabel(f"{plain(design.names[plane[1]])} (coded)")
