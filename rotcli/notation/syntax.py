"""The syntax tree of a formula. Every node knows its span, so that a late error can point at it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from rotcli.errors import Span

if TYPE_CHECKING:
    from rotcli.combinatorics import Parameters

# A level is kept as written: a name such as `a` or `b1`, or a number such as `1` or `0.5`.
ZERO = "0"


def is_named(level: str) -> bool:
    return level[0].isalpha()


@dataclass(frozen=True)
class Node:
    span: Span | None = field(default=None, compare=False, repr=False, kw_only=True)


@dataclass(frozen=True)
class BlocksByParameters(Node):
    """`a(v=7,k=3)`. `levels` holds one level, or one for each group."""

    levels: tuple[str, ...]
    v: int | None = None
    k: tuple[int, ...] = ()
    r: int | None = None
    b: int | None = None
    lam: int | None = None
    mu: int | None = None
    drop: int = 0
    size: int | None = None

    @property
    def parameters(self) -> Parameters:
        from rotcli.combinatorics import Parameters

        return Parameters(v=self.v, k=self.k, b=self.b, r=self.r, lam=self.lam, mu=self.mu)


@dataclass(frozen=True)
class Complement(Node):
    """`a(complement)`."""

    levels: tuple[str, ...]


@dataclass(frozen=True)
class WrittenBlocks(Node):
    """`a{124,235}`. Digits stay together until the number of factors says how to read them."""

    levels: tuple[str, ...]
    blocks: tuple[tuple[str, ...], ...]


@dataclass(frozen=True)
class Entries:
    """One group's share of a pattern. The entry at index `stretch` fills the group."""

    levels: tuple[str, ...]
    stretch: int | None = None


@dataclass(frozen=True)
class Pattern(Node):
    """`(b 0..0)`, `(b1 0 0 | b2)` or `cyc(a b 0)`."""

    parts: tuple[Entries, ...]
    cyclic: bool = False


SetNode = BlocksByParameters | Complement | WrittenBlocks | Pattern


def last_written_factor(nodes: Iterable[SetNode]) -> int | None:
    """The highest factor in written-out blocks, if there are any. Unless spaced, each digit is a factor."""
    blocks = [block for node in nodes if isinstance(node, WrittenBlocks) for block in node.blocks]
    is_spaced = any(len(block) > 1 for block in blocks)
    return max((int(each) for block in blocks for each in (block if is_spaced else block[0])), default=None)


@dataclass(frozen=True)
class Term(Node):
    """`repeats * set x 2^signs`. Without `signs` each row takes the smallest array that is strong enough."""

    set: SetNode
    repeats: int | str = 1
    signs: int | None = None


@dataclass(frozen=True)
class Formula(Node):
    terms: tuple[Term, ...]
