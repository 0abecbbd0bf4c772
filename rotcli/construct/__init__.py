"""From a recipe to a verified design: solve, lay out the runs, scale them, check them."""

from rotcli.construct.design import Design, Ratio
from rotcli.construct.pipeline import construct

__all__ = ["Design", "Ratio", "construct"]
