import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import rotcli
from rotcli import InputError, LimitError, RotdError
from rotcli.notation import parse_equation, parse_expression
from rotcli.notation.expressions import evaluate


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1 + 2*3", 7),
        ("-2^2", -4),
        ("2^3^2 / 2^-1", 1024),
        ("8/4/2 - 1 - 1", -1),
        ("1/(2√2)", 0.5**1.5),
        ("sqrt(16)*2**(1/3)", 4 * 2 ** (1 / 3)),
        ("7d² − 3 d", 22),
        ("1e-3", 0.001),
    ],
)
def test_arithmetic(text, value):
    assert evaluate(parse_expression(text), {"d": 2.0}) == pytest.approx(value)


@pytest.mark.parametrize(
    "text", ["a", "a = ", "a = b = c", "a < b", "a^b = 1", "a = 1/2b", "__import__('os') = 1"]
)
def test_what_is_not_one_equation(text):
    with pytest.raises(InputError):
        parse_equation(text)


@pytest.mark.parametrize(
    "right",
    [
        "a^13",
        "9^9^9^9^9",
        "2^" * 50 + "2",
        "(" * 21 + "a" + ")" * 21,
        "1e+999999999",
        "a+" * 1001 + "a",
        "((2^12)^12)^12",
        "((a^12)^12)",
        "(a+b+N+S2+1)^12",
    ],
)
def test_limits(right):
    with pytest.raises(LimitError, match="limit"):
        rotcli.build("(a a) + (b 0)", where=f"b = {right}")


ATOMS = st.sampled_from(["a", "b", "c", "N", "n0", "S2", "S22", "S6", "0", "1", "2", "0.5", "12", "z"])
EXPRESSIONS = st.recursive(
    ATOMS,
    lambda inner: (
        st.builds("({} {} {})".format, inner, st.sampled_from("+-*/"), inner)
        | st.builds(
            str.format,
            st.sampled_from(["sqrt({})", "({})^2", "({})^-1", "({})^(1/3)", "(-{})", "{} ^"]),
            inner,
        )
    ),
    max_leaves=4,
)


@settings(max_examples=120)
@given(EXPRESSIONS, EXPRESSIONS)
def test_any_equation_is_met_or_gives_our_own_error(left, right):
    try:
        design = rotcli.build("(a a) + (b 0) + (c 0)", where=f"{left} = {right}", mend=False)
    except RotdError as error:
        assert error.message
    else:
        squares = design.points**2
        assert (squares[:, 0] ** 2).sum() == pytest.approx(3 * (squares[:, 0] * squares[:, 1]).sum())
