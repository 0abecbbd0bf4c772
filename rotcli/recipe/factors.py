"""The `factors` key: a count, a list of names, or names with real units."""

from rotcli import limits
from rotcli.column_names import kind_of
from rotcli.errors import InputError
from rotcli.recipe import values
from rotcli.recipe.model import Factor
from rotcli.recipe.tree import Items, Pairs, Scalar, Value

_KEYS = ("low", "high", "center", "step", "min", "max", "unit")


def numbered(count: int) -> tuple[Factor, ...]:
    return tuple(Factor(f"x{i + 1}") for i in range(count))


def read_factors(value: Value) -> tuple[Factor, ...]:
    if isinstance(value, Scalar):
        count = values.whole(value, "factors, unless it is a list of names,", least=2)
        limits.check_factors(count, 2, value.span)
        return numbered(count)
    entries: list[tuple[Value, Value | None]] = []
    for item in value.items if isinstance(value, Items) else (value,):
        entries += item.pairs if isinstance(item, Pairs) else [(item, None)]
    limits.check_factors(len(entries), 2, value.span)
    factors: list[Factor] = []
    for key, entry in entries:
        name = values.text(key, "a factor's name")
        if not name:
            raise InputError("a factor's name is empty", key.span)
        if kind_of(name) in ("block", "bookkeeping", "response"):
            raise InputError(
                f"{name!r} would be read as another column of the run sheet",
                key.span,
                "give the factor another name",
            )
        if any(name == factor.name for factor in factors):
            raise InputError(f"duplicate factor: {name!r} is given twice", key.span)
        factors.append(_factor(name, key, entry))
    if len(factors) < 2:
        raise InputError("a design needs at least 2 factors", value.span)
    return tuple(factors)


def _factor(name: str, key: Value, entry: Value | None) -> Factor:
    given = (
        {} if entry is None or values.is_empty(entry) else dict(values.keys(entry, f"factor {name}", _KEYS))
    )
    unit = values.text(given.pop("unit"), "unit") if "unit" in given else ""
    numbers = {word: values.number(number, word) for word, number in given.items()}
    if numbers and numbers.keys() - {"min", "max"} not in ({"low", "high"}, {"center", "step"}):
        raise InputError(
            f"factor {name} needs either low and high, or center and step",
            key.span,
            "write {low: 0, high: 120} or {center: 40, step: 20}",
        )
    for lower, upper in (("low", "high"), ("min", "max")):
        if lower in numbers and upper in numbers and numbers[lower] >= numbers[upper]:
            raise InputError(f"{lower} must be below {upper} for factor {name}", given[lower].span)
    if "step" in numbers and numbers["step"] <= 0:
        raise InputError(f"step must be above 0 for factor {name}", given["step"].span)
    for word in ("low", "high", "center"):
        if word in numbers and not numbers.get("min", numbers[word]) <= numbers[word] <= numbers.get(
            "max", numbers[word]
        ):
            raise InputError(f"{word} lies outside min and max for factor {name}", given[word].span)
    return Factor(name, unit, **numbers, span=key.span)
