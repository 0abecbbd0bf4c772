"""Text to syntax tree, and back to text and LaTeX."""

from rotcli.notation.expressions import parse_equation, parse_expression
from rotcli.notation.parameters import parse_block_parameters
from rotcli.notation.parser import parse_formula
from rotcli.notation.printing import formula_text, term_latex, term_text
from rotcli.notation.scanner import Text

__all__ = [
    "Text",
    "formula_text",
    "parse_block_parameters",
    "parse_equation",
    "parse_expression",
    "parse_formula",
    "term_latex",
    "term_text",
]
