"""Print the table of run counts in docs/finding.md: python tools/count_runs.py"""

from contextlib import suppress

import rotcli
from rotcli.construct import construct
from rotcli.recipe import load, shipped
from rotcli.search.free.attempts import least_runs

FACTORS = (*range(2, 17), 18, 22)
LAST_AT_ORDER_3 = 16
HEADINGS = ("bound", "papers", "constructions", "any levels")


def in_print() -> dict[tuple[int, int], int]:
    """The fewest non-central runs among the papers' rotatable designs that exist, by order and factors."""
    fewest: dict[tuple[int, int], int] = {}
    for recipe in load(shipped.root()):
        if recipe.published and recipe.criterion == "rotatable" and not recipe.groups:
            with suppress(rotcli.NoDesignError):
                design = construct(recipe, mend=False)
                key, count = (design.order, design.factors), design.runs - design.n0
                fewest[key] = min(count, fewest.get(key, count))
    return fewest


def cells(factors: int, order: int, papers: dict[tuple[int, int], int]) -> list[object]:
    if order == 3 and factors > LAST_AT_ORDER_3:
        return [""] * len(HEADINGS)
    found = (rotcli.find(factors, order, levels=levels)[0].non_central for levels in (None, "any"))
    return [least_runs(factors, order), papers.get((order, factors), ""), *found]


if __name__ == "__main__":
    papers = in_print()
    header = [
        "factors",
        *(f"order {order}: {name}" if name == "bound" else name for order in (2, 3) for name in HEADINGS),
    ]
    print(f"| {' | '.join(header)} |\n|{'---:|' * len(header)}")
    for factors in FACTORS:
        row = [factors, *cells(factors, 2, papers), *cells(factors, 3, papers)]
        print(f"| {' | '.join(map(str, row))} |", flush=True)
