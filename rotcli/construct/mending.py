"""When a formula has no solution, look for the added sets that give it one."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import combinations_with_replacement, islice
from math import comb
from string import ascii_lowercase

from rotcli import combinatorics
from rotcli.errors import RotdError
from rotcli.notation import parse_formula
from rotcli.recipe import Recipe
from rotcli.sets import Plan, make_plan
from rotcli.solve import Problem, Solution, solve
from rotcli.typography import listed

_MOST_TRIALS = 40
_MOST_UNKNOWNS = 12  # past this each trial is too slow for a mere hint


def advice(recipe: Recipe, plan: Plan) -> str | None:
    """A change that was tried and found to work."""
    if len(plan.levels) > _MOST_UNKNOWNS:
        return None
    fixes = []
    if not isinstance(recipe.n0, str) and (found := _sound(replace(recipe, n0="auto"))):
        fixes.append(f"leave n0 out, and it comes to {found.runs - found.plan.set_runs}")
    for equation in recipe.where[:6]:
        if not fixes and _sound(replace(recipe, where=tuple(e for e in recipe.where if e is not equation))):
            fixes.append(f"change or leave out '{equation.text}'")
    for index, addition in islice(_additions(recipe, plan), _MOST_TRIALS):
        formula = recipe.formulas[index]
        formulas = list(recipe.formulas)
        formulas[index] = replace(formula, terms=formula.terms + parse_formula(addition).terms)
        if _sound(replace(recipe, formulas=tuple(formulas))):
            place = f" to {recipe.block_word} {index + 1}" if len(formulas) > 1 else ""
            fixes.append(f"add {addition}{place}")
            break
    return listed(fixes, "or") + "; the design then solves" if fixes else None


def _sound(recipe: Recipe) -> Solution | None:
    with suppress(RotdError):
        found = solve(Problem(recipe, make_plan(recipe), thorough=False))[0]
        if not found.is_singular and not found.zeros:
            return found
    return None


def _additions(recipe: Recipe, plan: Plan) -> Iterator[tuple[int, str]]:
    """Axial, pair and cube sets, fewest first, each with the index of the formula to add them to."""
    taken = {*plan.levels, *plan.named_repeats, "x"}
    letters = [letter for letter in ascii_lowercase[1:] if letter not in taken]
    shapes = [shape for group in range(len(plan.groups)) for shape in _shapes(plan, group, 2 * recipe.order)]
    for count in range(1, min(2 * recipe.order - 1, len(letters) + 1)):
        for chosen in sorted(
            combinations_with_replacement(shapes, count), key=lambda c: sum(n for n, _ in c)
        ):
            addition = " + ".join(
                shape.format(letter) for (_, shape), letter in zip(chosen, letters, strict=False)
            )
            yield from ((index, addition) for index in reversed(range(len(recipe.formulas))))


def _shapes(plan: Plan, group: int, strength: int) -> Iterator[tuple[int, str]]:
    """Each set's runs, and its text with {0} for the level."""
    size = plan.groups[group]
    # By how many factors a row moves; in a small group some of the three are the same set.
    patterns = {min(2, size): "{0} {0} 0..0", size: "{0}..{0}", 1: "{0} 0..0"}
    for moved, entries in patterns.items():
        signs = combinatorics.smallest_runs(moved, strength)
        parts = " | ".join(entries if other == group else "0..0" for other in range(len(plan.groups)))
        yield comb(size, moved) * signs, f"({parts})x2^{signs.bit_length() - 1}"
