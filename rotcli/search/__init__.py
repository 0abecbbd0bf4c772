"""`rotd find`: the smallest designs in a number of factors."""

from rotcli.search.finding import Finding
from rotcli.search.searching import find

__all__ = ["Finding", "find"]
