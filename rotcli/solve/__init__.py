"""From a plan to its levels and centre runs. Nothing here expands a run."""

from rotcli.solve.failure import Unsolvable
from rotcli.solve.problem import Problem
from rotcli.solve.repeats import solve
from rotcli.solve.solution import Solution

__all__ = ["Problem", "Solution", "Unsolvable", "solve"]
