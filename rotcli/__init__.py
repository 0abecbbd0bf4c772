"""Solve, verify and write rotatable response-surface designs."""

__version__ = "0.1.0"
