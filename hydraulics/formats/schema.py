"""What every part of the design file shares: strict numbers, no unknown keys, and readable faults."""

import difflib
from collections.abc import Iterator
from typing import Annotated, Any, TypeVar, get_args

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, StringConstraints, ValidationError
from pydantic_core import ErrorDetails

from hydraulics.messages import InputError, Message, Problem
from hydraulics.messages import gettext_noop as _
from hydraulics.units import HOUR, LPH, LPS, MM

MOST_PROBLEMS = 50


def _whole(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value


Number = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Count = Annotated[int, Field(strict=True), BeforeValidator(_whole)]
Flag = Annotated[bool, Field(strict=True)]
Name = Annotated[str, StringConstraints(strip_whitespace=True, min_length=1, max_length=200, pattern=r"^[^\x00]*$")]
Text = Annotated[str, StringConstraints(max_length=5000, pattern=r"^[^\x00]*$")]

Length = Annotated[Number, Field(ge=0.001, le=100_000)]
Distance = Annotated[Number, Field(ge=0, le=100_000)]
Bore = Annotated[Number, Field(ge=1, le=5000)]
Head = Annotated[Number, Field(gt=0, le=2000)]
HeadOrZero = Annotated[Number, Field(ge=0, le=2000)]
Flow = Annotated[Number, Field(gt=0, le=100_000)]
FlowOrZero = Annotated[Number, Field(ge=0, le=100_000)]
Exponent = Annotated[Number, Field(ge=0, le=1)]
HazenWilliamsC = Annotated[Number, Field(ge=20, le=200)]
Roughness = Annotated[Number, Field(ge=0, le=1000)]
LossCoefficient = Annotated[Number, Field(ge=0, le=1000)]

# The SI size of the unit that ends a key's name. Longer endings come first.
_KEY_UNITS = {
    "_m_per_lps": 1 / LPS,
    "_m_per_min": 1 / 60,
    "_mm_per_day": MM / (24 * HOUR),
    "_mm_per_h": MM / HOUR,
    "_percent": 0.01,
    "_cm2": 1e-4,
    "_kw": 1000,
    "_deg": 0.017453292519943295,
    "_lps": LPS,
    "_lph": LPH,
    "_mm": MM,
    "_h": HOUR,
}


def key_unit(key: str) -> float:
    """The SI size of one unit of the value under `key`."""
    return next((size for ending, size in _KEY_UNITS.items() if key.endswith(ending)), 1.0)


class Part(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    def document(self) -> dict[str, Any]:
        """As JSON data, without the keys that hold their default."""
        return self.model_dump(mode="json", exclude_defaults=True)


AnyPart = TypeVar("AnyPart", bound=Part)

_FAULTS = {
    "missing": _("This value is required."),
    "finite_number": _("This must be a finite number, not %(given)s."),
    "float_type": _("This must be a number, not %(given)s."),
    "int_type": _("This must be a whole number, not %(given)s."),
    "bool_type": _("This must be true or false, not %(given)s."),
    "string_type": _("This must be text, not %(given)s."),
    "list_type": _("This must be a list in square brackets."),
    "model_type": _("This must be a set of keys and values in curly brackets."),
    "greater_than": _("This must be more than %(limit)s."),
    "greater_than_equal": _("This must be at least %(limit)s."),
    "less_than": _("This must be less than %(limit)s."),
    "less_than_equal": _("This must be at most %(limit)s."),
    "too_short": _("This list needs %(limit)s or more entries."),
    "too_long": _("This list has more than the limit of %(limit)s entries."),
    "string_too_short": _("This value is required."),
    "string_too_long": _("This is longer than the limit of %(limit)s characters."),
    "literal_error": _("This must be %(limit)s, not %(given)s."),
}


def fault(key: str, template: str, /, **values: object) -> Problem:
    return Problem(Message("invalid", template, **values), key)


def raise_any(problems: Iterator[Problem]) -> None:
    found = [problem for problem, _ in zip(problems, range(MOST_PROBLEMS), strict=False)]
    if found:
        raise InputError(found)


def validated(model: type[AnyPart], data: object) -> AnyPart:
    try:
        return model.model_validate(data)
    except ValidationError as error:
        # A misspelt key is the cause of the missing one beside it, so it comes first.
        errors = sorted(error.errors(include_url=False), key=lambda found: found["type"] != "extra_forbidden")
        raise InputError(_problem(model, found) for found in errors[:MOST_PROBLEMS]) from None


def _problem(model: type[Part], error: ErrorDetails) -> Problem:
    path = error["loc"]
    key = ".".join(str(step)[:60] for step in path)
    if error["type"] == "extra_forbidden":
        nearest = difflib.get_close_matches(str(path[-1])[:60].lower(), _keys_at(model, path[:-1]), n=1, cutoff=0)
        return Problem(Message("unknown_key", _("Unknown key. Did you mean “%(nearest)s”?"), nearest=nearest[0]), key)
    context = error.get("ctx", {})
    bounds = ("gt", "ge", "lt", "le", "min_length", "max_length", "expected")
    limit = next((context[name] for name in bounds if name in context), "")
    if isinstance(limit, float) and limit.is_integer():
        limit = int(limit)
    template = _FAULTS.get(error["type"], _("%(given)s cannot be used here."))
    given = "NaN" if error["input"] != error["input"] else repr(error["input"])[:60]
    return Problem(Message(error["type"], template, given=given, limit=limit), key)


def _keys_at(model: type[Part], path: tuple[int | str, ...]) -> list[str]:
    for step in path:
        if isinstance(step, str):
            model = next(_parts_in(model.model_fields[step].annotation))
    return list(model.model_fields)


def _parts_in(annotation: Any) -> Iterator[type[Part]]:
    if isinstance(annotation, type) and issubclass(annotation, Part):
        yield annotation
    for inner in get_args(annotation):
        yield from _parts_in(inner)
