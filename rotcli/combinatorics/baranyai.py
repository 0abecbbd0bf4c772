"""Baranyai's theorem: the complete design has a resolution for every alpha that arithmetic allows."""

from collections import defaultdict
from math import comb

from rotcli.combinatorics.design import Block, complements


def complete_classes(v: int, k: int, alpha: int) -> list[list[Block]]:
    """All k-sets in classes that hold each factor alpha times.

    The blocks start empty and take the factors in turn. In each class alpha blocks take the next
    factor, and each partial block takes it as often as the complete design asks. A fractional
    choice always exists, so a whole one does, and augmenting paths find it.
    """
    size = alpha * v // k
    if v / 2 < k < v:
        return [list(complements(v, blocks)) for blocks in complete_classes(v, v - k, size - alpha)]
    classes: list[list[Block]] = [[()] * size for _ in range(comb(v, k) // size)]
    for factor in range(v):
        step = _Step(classes, v - factor - 1, k)
        for owner in range(len(classes)):
            for _ in range(alpha):
                step.grow(owner)
        for places in step.chosen.values():
            for owner, place in places:
                classes[owner][place] += (factor,)
    return classes


class _Step:
    """The choice of the blocks that take one factor, with `later` factors still to come."""

    def __init__(self, classes: list[list[Block]], later: int, k: int) -> None:
        self.classes = classes
        self.quota = [comb(later, k - length - 1) for length in range(k)] + [0]  # by a block's length
        self.chosen: dict[Block, dict[tuple[int, int], None]] = defaultdict(dict)

    def grow(self, first: int) -> None:
        """Choose one more block in class `first`, making other classes change theirs if need be."""
        came_by: dict[int, tuple[int, int, int] | None] = {first: None}
        queue, full = [first], set()
        for owner in queue:
            blocks = self.classes[owner]
            # The shortest blocks have the largest quotas, so they seldom need a path.
            places = sorted(range(len(blocks)), key=lambda place: len(blocks[place]))
            free = [place for place in places if (owner, place) not in self.chosen[blocks[place]]]
            for place in free:
                if len(self.chosen[blocks[place]]) < self.quota[len(blocks[place])]:
                    self._augment(owner, place, came_by)
                    return
            for place in free:
                if blocks[place] not in full:
                    full.add(blocks[place])
                    for rival, given_up in self.chosen[blocks[place]]:
                        if rival not in came_by:
                            came_by[rival] = owner, place, given_up
                            queue.append(rival)

    def _augment(self, owner: int, place: int, came_by: dict[int, tuple[int, int, int] | None]) -> None:
        while True:
            self.chosen[self.classes[owner][place]][owner, place] = None
            link = came_by[owner]
            if link is None:
                return
            del self.chosen[self.classes[owner][link[2]]][owner, link[2]]
            owner, place, _ = link
