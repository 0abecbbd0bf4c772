"""From a formula's syntax to rows of levels with their signs. No level has a value yet."""

from rotcli.sets.model import Block, Plan, PointSet, Row
from rotcli.sets.planning import make_plan
from rotcli.sets.rows import derived_design

__all__ = ["Block", "Plan", "PointSet", "Row", "derived_design", "make_plan"]
