"""Lay the charts out and turn them into the bytes of a file."""

import io
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from math import ceil, sqrt

from matplotlib import style as matplotlib_style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rotcli.errors import NoDesignError
from rotcli.plots import comparisons, planes
from rotcli.plots.style import SETTINGS, Choices, plain
from rotcli.plots.subjects import Subject

SHARED_KINDS = {"variance": comparisons.variance, "fds": comparisons.fraction_of_space}
SINGLE_KINDS = {"contour": planes.contours, "runs": planes.runs}
KINDS = (*SHARED_KINDS, *SINGLE_KINDS)

# No date and no version, so that the same designs give the same bytes.
FORMATS: dict[str, dict[str, None]] = {
    "png": {"Software": None},
    "svg": {"Date": None, "Creator": None},
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
}


def draw(subjects: Sequence[Subject], kinds: Sequence[str], choices: Choices, title: str | None) -> Figure:
    """One chart for each kind that designs can share, and one for each design of the other kinds."""
    charts: list[Callable[[Axes], None]] = []
    for kind in kinds:
        if kind != "runs":
            _require_full_rank(subjects)
        if kind in SHARED_KINDS:
            charts.append(partial(SHARED_KINDS[kind], subjects=subjects, choices=choices))
        else:
            charts += [partial(SINGLE_KINDS[kind], subject=subject, choices=choices) for subject in subjects]
    columns = len(charts) if len(charts) <= 3 else ceil(sqrt(len(charts)))
    rows = ceil(len(charts) / columns)
    legend = 0.2 * len(subjects) if len(subjects) > 4 and SHARED_KINDS.keys() & kinds else 0
    figure = Figure(figsize=(max(6.8, 5.6 * columns), 4.5 * rows + legend), layout="constrained")
    for index, chart in enumerate(charts, 1):
        chart(figure.add_subplot(rows, columns, index))
    if title:
        figure.suptitle(plain(title, 200), wrap=False)
    return figure


def render(
    subjects: Sequence[Subject], kinds: Sequence[str], choices: Choices, title: str | None, form: str
) -> tuple[bytes, list[str]]:
    """The file's bytes, and warnings. The user's own matplotlib settings have no effect."""
    file = io.BytesIO()
    with matplotlib_style.context(["default", SETTINGS]), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        draw(subjects, kinds, choices, title).savefig(file, format=form, dpi=150, metadata=FORMATS[form])
    unseen = any("missing from" in str(warning.message) for warning in caught)
    return file.getvalue(), ["the font lacks some characters of the names, which show as boxes"] * unseen


def _require_full_rank(subjects: Sequence[Subject]) -> None:
    for label, design, *_ in subjects:
        if not design.full_rank:
            reason, hint = design.singularity()
            lower = "--order 2 or " if design.order == 3 and design.at_order(2).full_rank else ""
            raise NoDesignError(
                f"{label} has no prediction variance: {reason}",
                hint=f"{hint}; {lower}--kind runs can be drawn",
            )
