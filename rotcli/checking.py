"""Judge a design from anywhere: read it, code it and assess it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import index

import numpy as np
from numpy.typing import ArrayLike

from rotcli import limits
from rotcli.assess import CRITERIA, TOLERANCE, Assessment, Verdict, assess
from rotcli.assess.terms import Floats
from rotcli.errors import InputError
from rotcli.matrix import Coding, Matrix, choose, code, open_table
from rotcli.spelling import did_you_mean

_GRADES = ("exact", "nearly", "no")


@dataclass(frozen=True, repr=False, eq=False)
class Check:
    """What `check` found. It is true if the design passed."""

    matrix: Matrix
    coding: Coding
    assessment: Assessment
    criterion: str

    @property
    def verdict(self) -> Verdict:
        return self.assessment.verdict(self.criterion)

    @property
    def passed(self) -> bool:
        """Whether the design has full rank and meets the criterion within the tolerance."""
        return self.verdict.met and self.assessment.full_rank

    @property
    def columns(self) -> tuple[str, ...]:
        return self.matrix.names

    @property
    def points(self) -> Floats:
        """The coded runs."""
        return self.assessment.points

    @property
    def factors(self) -> int:
        return self.assessment.factors

    @property
    def order(self) -> int:
        return self.assessment.order

    @property
    def runs(self) -> int:
        return self.assessment.runs

    @property
    def rank(self) -> int:
        return self.assessment.rank

    @property
    def parameters(self) -> int:
        return self.assessment.parameters

    @property
    def properties(self) -> dict[str, str | None]:
        return self.assessment.properties

    @property
    def measures(self) -> dict[str, float | None]:
        return self.assessment.measures

    @property
    def notices(self) -> tuple[str, ...]:
        """How the table was read, where that was not plain."""
        return self.matrix.notices

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        # A column that makes a rotatable design with the others is a factor, whatever it looks like.
        doubts = () if self.passed else self.matrix.doubts
        return (*doubts, *self._coding_warnings(), *self.assessment.weaknesses)

    def _coding_warnings(self) -> list[str]:
        """Coding can lend a property to columns that were coded already, and its absence can hide one."""
        judged, values = self.assessment, self.matrix.values
        if self.coding.method == "already coded":
            return []
        as_given = assess(values, 1, groups=judged.groups, tolerance=judged.tolerance, names=judged.names)
        low = as_given.verdict("rotatable")
        around_zero = bool(((values.min(axis=0) < 0) & (values.max(axis=0) > 0)).all())
        if self.coding.method == "as-is":
            real = not (around_zero or low.met)
            return ["the columns look like real units; without --as-is they are coded first"] if real else []
        best = min(_GRADES.index(judged.at_order(2).verdict(criterion).grade) for criterion in CRITERIA)
        if around_zero and _GRADES.index(low.grade) > best:
            return [
                f"the verdict holds only after coding: as the columns stand, {low.worst}. "
                "If they are coded already, judge them with --as-is"
            ]
        return []

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return (
            f"<Check {'passed' if self.passed else 'failed'}: {self.runs} runs, {self.factors} factors, "
            f"order {self.order}, {self.criterion}: {self.verdict.grade}, "
            f"rank {self.rank} of {self.parameters}>"
        )


def check(
    design: object,
    order: int = 2,
    *,
    criterion: str = "rotatable",
    groups: Sequence[int] | None = None,
    columns: Sequence[str | int] | None = None,
    blocks: str | int | ArrayLike | None = None,
    as_is: bool = False,
    tolerance: float = TOLERANCE,
    decimal: str | None = None,
) -> Check:
    """Judge a matrix of runs: an array, a data frame, or the path of a CSV, text or xlsx file.

    `columns` picks the factors by name, or by number from 1. `blocks` picks a column in the same way,
    or gives a label for each run. Each factor is centred and given the same spread, unless `as_is`.
    """
    criterion = str(criterion).strip().lower().replace("_", "-")
    require_order(order)
    if criterion not in CRITERIA:
        raise InputError(f"unknown criterion {criterion!r}", hint=did_you_mean(criterion, CRITERIA))
    if not isinstance(tolerance, int | float) or not 0 <= tolerance < 1:
        raise InputError(f"the tolerance must be from 0 to below 1, not {tolerance!r}", hint="0.005 is 0.5%")
    if hasattr(design, "recipe"):
        raise InputError(
            "check takes runs, not a design", hint="pass design.points, and blocks=design.blocks"
        )
    if isinstance(columns, str):
        columns = columns.split(",")
    block_column = blocks if isinstance(blocks, str | int) else None
    matrix = choose(
        open_table(design), order, None if columns is None else list(columns), block_column, decimal
    )
    sizes = _sizes(groups)
    points, coding = code(matrix.values, sizes, as_is)
    labels = matrix.blocks if blocks is None or block_column is not None else np.asarray(blocks).astype(str)
    judged = assess(points, order, blocks=labels, groups=sizes, tolerance=tolerance, names=matrix.names)
    return Check(matrix, coding, judged, criterion)


def _sizes(groups: Sequence[int] | None) -> list[int] | None:
    try:
        return None if groups is None else [index(size) for size in groups]
    except TypeError:
        raise InputError(
            f"groups takes a list of sizes, not {groups!r}", hint="write groups=[3, 1]"
        ) from None


def require_order(order: int) -> None:
    if not isinstance(order, int | np.integer) or order not in limits.FACTORS:
        raise InputError(f"the order must be 2 or 3, not {order!r}")
