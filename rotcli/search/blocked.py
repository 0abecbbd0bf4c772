"""What candidates will take once they are split into blocks of a given size."""

from collections.abc import Sequence
from dataclasses import replace

from rotcli.blocking.arrangements import arrangements
from rotcli.errors import RotdError
from rotcli.recipe import from_mapping
from rotcli.search.candidate import Candidate
from rotcli.search.request import Request
from rotcli.sets import make_plan

_MOST_PLANS = {2: 40, 3: 60}


def in_blocks(candidates: Sequence[Candidate], request: Request) -> list[Candidate]:
    """The smallest that can be dealt into such blocks, with the runs of their best arrangement.

    Blocking repeats sets by itself, so candidates that differ only in repeats count as one.
    """
    size = request.block_size
    assert size is not None
    distinct: dict[object, Candidate] = {}
    for candidate in sorted(candidates, key=lambda each: (each.non_central, each.levels, each.wordiness)):
        sets = sorted(tuple(piece.text for piece in shape.pieces) for shape in candidate.shapes)
        distinct.setdefault(tuple(sets), candidate)
    found = []
    for candidate in list(distinct.values())[: _MOST_PLANS[request.order]]:
        try:
            ways = arrangements(make_plan(from_mapping(candidate.recipe(request))), None)
        except RotdError:
            continue
        if blocks := [way.least_blocks for way in ways if way.least_size <= size]:
            runs = size * min(blocks)
            found.append(replace(candidate, runs=runs, means=candidate.means * min(1, candidate.runs / runs)))
    return found
