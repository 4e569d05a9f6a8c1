"""Warnings and errors, kept as templates so that the edge can pick the language and the units."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, NamedTuple

from hydraulics.units import METRIC, Units


def gettext_noop(text: str) -> str:
    """Marks text for translation."""
    return text


class Measure(NamedTuple):
    """An SI value and its kind, a key of `units.KINDS`."""

    value: float
    kind: str


class Message:
    """A sentence with `%(name)s` gaps, and a stable `code` for programs."""

    def __init__(self, code: str, template: str, /, **values: object) -> None:
        self.code = code
        self.template = template
        self.values = values

    def render(self, units: Units = METRIC, translate: Callable[[str], str] = str) -> str:
        values = {name: show(value, units, translate) for name, value in self.values.items()}
        return translate(self.template) % values

    def but(self, **values: object) -> "Message":
        return Message(self.code, self.template, **self.values | values)

    def as_json(self) -> dict[str, str]:
        return {"code": self.code, "message": str(self)}

    def __str__(self) -> str:
        return self.render()

    def __repr__(self) -> str:
        return f"<Message {self.code}: {self}>"


def show(value: object, units: Units = METRIC, translate: Callable[[str], str] = str) -> str:
    """A Message, a Measure, a function of the units, or any other value as text."""
    if isinstance(value, Message):
        return value.render(units, translate)
    if isinstance(value, Measure):
        return units.text(*value)
    if callable(value):
        return str(value(units))
    return "" if value is None else str(value)


def phrase(template: str, /, **values: object) -> Message:
    """A Message that needs no code."""
    return Message("", template, **values)


@dataclass(frozen=True)
class Problem:
    """One fault in the input. `key` is a dotted path such as `pipes.0.length_m`, or empty."""

    message: Message
    key: str = ""

    def render(self, units: Units = METRIC, translate: Callable[[str], str] = str) -> str:
        text = self.message.render(units, translate)
        return f"{self.key}: {text}" if self.key else text


class InputError(ValueError):
    """Input that cannot be used, with every fault found in it."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(problems)
        super().__init__("\n".join(problem.render() for problem in self.problems))


class NoSolution(InputError):
    """Valid input that has no answer, with the reason."""

    def __init__(self, message: Message, key: str = "") -> None:
        super().__init__([Problem(message, key)])
        self.message = message


def refusal(template: str, key: str = "", /, **values: object) -> InputError:
    """An InputError with a single fault."""
    return InputError([Problem(Message("invalid", template, **values), key)])


def to_data(value: object) -> Any:
    """A Message as JSON data, so that it can be stored and still be shown in any units and language."""
    if isinstance(value, Message):
        return {
            "code": value.code,
            "template": value.template,
            "values": {k: to_data(v) for k, v in value.values.items()},
        }
    return [float(value.value), value.kind] if isinstance(value, Measure) else show(value)


def from_data(data: Any) -> Any:
    if isinstance(data, dict):
        return Message(
            data["code"], data["template"], **{key: from_data(value) for key, value in data["values"].items()}
        )
    return Measure(*data) if isinstance(data, list) else data
