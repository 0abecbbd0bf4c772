"""How the pictures look. Colour is never the only cue: lines and markers differ too."""

from typing import Any, NamedTuple

# Okabe and Ito's colours, less the yellow, which is faint on white.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
LINES = ("-", "--", "-.", ":")
MARKERS = ("o", "s", "^", "D", "v", "P", "X", "*")
SCALE = "cividis"

SETTINGS: dict[str, Any] = {
    "text.parse_math": False,  # users' text stays text
    "svg.hashsalt": "rotd",
    "pdf.fonttype": 42,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 11,
    "axes.formatter.useoffset": False,
    "grid.color": "#e6e6e6",
    "axes.axisbelow": True,
    "legend.frameon": False,
    "legend.fontsize": 9,
}


class Choices(NamedTuple):
    """`plane` names two factors, or numbers them from 1. `unscaled` leaves the factor N out of variances."""

    plane: tuple[str, str] | None = None
    unscaled: bool = False

    @property
    def variance_label(self) -> str:
        return "Prediction variance, " + ("Var(ŷ)/σ²" if self.unscaled else "N·Var(ŷ)/σ²")


def plain(text: str, longest: int = 48) -> str:
    """Users' text on one short line."""
    line = " ".join("".join(c if c.isprintable() else " " for c in text).split())
    return line if len(line) <= longest else line[: longest - 1] + "…"
