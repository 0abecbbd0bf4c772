"""Sets, levels and ratios as cells of a document."""

from decimal import Decimal

from rotcli.construct import Ratio
from rotcli.notation import term_latex, term_text
from rotcli.notation.printing import name_latex
from rotcli.notation.syntax import Term
from rotcli.solve.display import name_text
from rotcli.writers.document import Math

_LEAST_SIGNIFICANT = 5


def number(value: float, digits: int | None = None) -> str:
    """To so many decimals; by default to six, as the printed tables have them, or more if it is small."""
    if digits is None:
        digits = max(6, _LEAST_SIGNIFICANT - 1 - Decimal(value).adjusted()) if value else 0
    text = f"{value:.{digits}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def term(written: Term) -> Math:
    return Math(term_text(written), term_latex(written))


def level(name: str) -> Math:
    return Math(name, "-" + name_latex(name[1:]) if name.startswith("-") else name_latex(name))


def ratio(name: str, found: Ratio, digits: int | None = None) -> Math:
    """`b²/a² = √2 = 1.414214`; a fraction that the decimals give exactly is not spelt out."""
    text, latex = f"{name_text(name)}²", f"{name_latex(name)}^2"
    if found.relative_to != "1":
        text, latex = f"{text}/{name_text(found.relative_to)}²", f"{latex}/{name_latex(found.relative_to)}^2"
    value = number(found.value, digits)
    if found.form and not (found.form.is_rational and float(value) == found.value):
        text, latex = f"{text} = {found.form.spelt('text')}", f"{latex} = {found.form.spelt('latex')}"
    return Math(f"{text} = {value}", f"{latex} = {value}")
