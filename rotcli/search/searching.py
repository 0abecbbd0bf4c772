"""The steps of a search, in order."""

from collections.abc import Callable
from dataclasses import replace

from rotcli.errors import NoDesignError
from rotcli.search import records
from rotcli.search.blocked import in_blocks
from rotcli.search.combining import candidates
from rotcli.search.finding import Finding, trade_off
from rotcli.search.request import Request, read_request
from rotcli.search.selection import build_best

Progress = Callable[[float], None]


def find(
    factors: int,
    order: int | None = None,
    *,
    criterion: str = "rotatable",
    sequential: bool = False,
    block_size: int | None = None,
    levels: int | str | None = None,
    runs: int | None = None,
    seed: int | None = None,
) -> list[Finding]:
    """The designs that no other found beats on runs, levels and efficiency, fewest runs first.

    `order` is 2 by default, and 3 for a sequential design. `levels` is the most that a factor may take,
    or "any", which also admits designs with free coordinates. `runs` and `seed` solve for such a design
    with that many non-central runs.

    Raises `InputError` for wrong arguments, and `NoDesignError` when nothing is found.
    """
    return search(read_request(factors, order, criterion, sequential, block_size, levels, runs, seed))


def search(request: Request, progress: Progress = lambda share: None) -> list[Finding]:
    """`progress` is told the share of the work that is done."""
    _refuse_the_impossible(request)
    if request.runs:
        return trade_off(records.solved(request, progress))
    prospects = candidates(request, lambda share: progress(share / 2))
    if request.block_size:
        prospects = in_blocks(prospects, request)
    known = records.recorded(request) if request.any_levels else []
    findings = build_best(prospects, known, request, lambda share: progress((1 + share) / 2))
    if not findings:
        raise NoDesignError(f"not found: a {request.describe()}", hint=_hint(request))
    return trade_off([_titled(finding, request) for finding in findings])


def _titled(finding: Finding, request: Request) -> Finding:
    keys: dict[str, object] = {"title": request.title(), "note": request.command()}
    return replace(finding, recipe=keys | dict(finding.recipe))


def _refuse_the_impossible(request: Request) -> None:
    if not request.admits(request.order + 1):
        raise NoDesignError(
            f"proved impossible: a polynomial of degree {request.order} needs {request.order + 1} levels or more",
            hint=f"try --levels {2 * request.order - 1}",
        )
    if request.block_size and request.block_size <= request.factors:
        raise NoDesignError(
            f"proved impossible: a block of {request.block_size} runs is too small to balance {request.factors} factors",
            hint=_hint(request),
        )


def _hint(request: Request) -> str:
    ideas = [
        f"a larger --block-size, such as {max(2 * request.factors, 2 * request.block_size)}"
        if request.block_size
        else "",
        "more --levels" if request.most_levels else "",
        "no --sequential" if request.sequential else "",
        "--criterion rotatable" if request.criterion != "rotatable" else "",
    ]
    return f"try {', or '.join(filter(None, ideas)) or 'fewer factors'}"
