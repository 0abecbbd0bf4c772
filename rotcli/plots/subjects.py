"""The designs to draw, from recipes and from matrices alike."""

import os
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from rotcli import limits
from rotcli.assess import Assessment, assess
from rotcli.checking import Check
from rotcli.construct import construct
from rotcli.errors import InputError, LimitError
from rotcli.recipe import Recipe, load
from rotcli.spelling import did_you_mean

MOST_DESIGNS = 12

_RECIPES = (".yaml", ".yml")
_MATRICES = (".csv", ".tsv", ".txt", ".xlsx", ".dat")


class Subject(NamedTuple):
    label: str
    assessment: Assessment
    notices: Sequence[str] = ()
    warnings: Sequence[str] = ()


def gather(
    arguments: Sequence[str], only: Sequence[str], order: int | None, read: Callable[[str], Check]
) -> list[Subject]:
    """`read` judges a matrix file. A recipe is drawn at its own order, unless `order` is given."""
    found: list[tuple[str, Recipe | None]] = []
    for argument in arguments:
        found += [(argument, None)] if _is_matrix(argument) else [(argument, each) for each in load(argument)]
    names = [recipe.name for _, recipe in found if recipe]
    if unknown := next((name for name in only if name not in names), None):
        raise InputError(f"there is no design called {unknown!r}", hint=did_you_mean(unknown, names))
    found = [(argument, recipe) for argument, recipe in found if not (recipe and only) or recipe.name in only]
    if len(found) > MOST_DESIGNS:
        message = f"{len(found)} designs are past the limit of {MOST_DESIGNS} in one picture"
        raise LimitError(message, hint="pick some with --only NAME")
    subjects = [_built(recipe, order) if recipe else _read(argument, read) for argument, recipe in found]
    repeated = Counter(subject.label for subject in subjects)
    return [
        subject._replace(label=argument) if repeated[subject.label] > 1 else subject
        for subject, (argument, _) in zip(subjects, found, strict=True)
    ]


def _is_matrix(argument: str) -> bool:
    suffix = Path(argument).suffix.lower()
    exists = os.path.exists(argument) and not os.path.isdir(argument)
    return argument == "-" or suffix in _MATRICES or (exists and suffix not in _RECIPES)


def _read(argument: str, read: Callable[[str], Check]) -> Subject:
    check = read(argument)
    label = "design" if argument == "-" else Path(argument).stem
    return Subject(label, check.assessment, check.notices, check.warnings)


def _built(recipe: Recipe, order: int | None) -> Subject:
    design = construct(recipe)
    limits.check_factors(design.points.shape[1], order or design.order)
    judged = assess(
        design.points,
        order or design.order,
        blocks=design.blocks,
        groups=design.groups,
        names=design.factor_names,
    )
    return Subject(design.name, judged, warnings=design.warnings)
