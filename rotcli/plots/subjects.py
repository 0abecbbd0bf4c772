"""The designs to draw, from recipes and from matrices alike."""

import os
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from rotcli import limits, recipe
from rotcli.assess import Assessment, assess
from rotcli.checking import Check
from rotcli.construct import construct
from rotcli.errors import LimitError
from rotcli.recipe import BrokenRecipe, Recipe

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
    files = {argument: recipe.read(argument) for argument in arguments if not _is_matrix(argument)}
    chosen = recipe.select([file for each in files.values() for file in each], only)
    if (count := len(chosen) + sum(argument not in files for argument in arguments)) > MOST_DESIGNS:
        message = f"{count} designs are past the limit of {MOST_DESIGNS} in one picture"
        raise LimitError(message, hint="pick some with --only NAME")
    found = []
    for argument in dict.fromkeys(arguments):
        if argument not in files:
            found.append((argument, _read(argument, read)))
        for file in files.get(argument, ()):
            wanted = (entry for entry in file.entries if not only or entry.name in only)
            found += [(argument, _built(entry, order, file.notices)) for entry in wanted]
    repeated = Counter(subject.label for _, subject in found)
    return [each._replace(label=argument) if repeated[each.label] > 1 else each for argument, each in found]


def _is_matrix(argument: str) -> bool:
    suffix = Path(argument).suffix.lower()
    exists = os.path.exists(argument) and not os.path.isdir(argument)
    return argument == "-" or suffix in _MATRICES or (exists and suffix not in _RECIPES)


def _read(argument: str, read: Callable[[str], Check]) -> Subject:
    check = read(argument)
    label = "design" if argument == "-" else Path(argument).stem
    return Subject(label, check.assessment, check.notices, check.warnings)


def _built(entry: Recipe | BrokenRecipe, order: int | None, notices: Sequence[str]) -> Subject:
    if isinstance(entry, BrokenRecipe):
        raise entry.error
    design = construct(entry)
    limits.check_factors(design.points.shape[1], order or design.order)
    judged = assess(
        design.points,
        order or design.order,
        blocks=design.blocks,
        groups=design.groups,
        names=design.factor_names,
    )
    return Subject(design.name, judged, (*notices, *design.notices), design.warnings)
