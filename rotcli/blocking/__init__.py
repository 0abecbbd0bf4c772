"""Split a design into orthogonal blocks of one size (Das and Gill 1973)."""

from rotcli.blocking.choice import solve_in_blocks

__all__ = ["solve_in_blocks"]
