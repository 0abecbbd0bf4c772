"""From a file, a data frame or an array to the coded runs of a design."""

from rotcli.matrix.coding import Coding, code
from rotcli.matrix.columns import Matrix, choose
from rotcli.matrix.sources import open_table

__all__ = ["Coding", "Matrix", "choose", "code", "open_table"]
