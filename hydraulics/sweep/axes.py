"""The inputs that a sweep varies, and the values that each takes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from hydraulics.arrays import Floats, Indices
from hydraulics.messages import gettext_noop as _
from hydraulics.messages import refusal
from hydraulics.units import parse_number, tidy

MOST_CONFIGURATIONS = 1_000_000
MOST_AXES = 12


@dataclass(frozen=True, eq=False)
class Axis:
    """A list of `values` or, where that is empty, `count` even steps from `start` to `stop`."""

    key: str
    values: Sequence[Any] = ()
    start: float = 0.0
    stop: float = 0.0
    count: int = 0

    def __len__(self) -> int:
        return len(self.values) or self.count

    @property
    def is_numeric(self) -> bool:
        return not any(isinstance(value, str | bool) for value in self.values)

    @cached_property
    def numbers(self) -> Floats:
        if self.values:
            return np.array(self.values, dtype=float) if self.is_numeric else np.arange(len(self), dtype=float)
        return np.linspace(self.start, self.stop, self.count)

    def __getitem__(self, index: int) -> Any:
        return self.values[index] if self.values else tidy(self.numbers[index])

    @classmethod
    def parse(cls, key: str, text: str, separator: str = ",") -> "Axis":
        """From `START:STOP:COUNT` or a list.

        >>> Axis.parse("count", "10:20:3")[1], Axis.parse("friction", "blasius, 2,true").values
        (15.0, ['blasius', 2.0, True])
        """
        if ":" not in text:
            values = [_value(part.strip()) for part in text.split(separator) if part.strip()]
            if not values:
                raise refusal(_("Give a list of values, or start:stop:count."), key)
            return cls(key, values)
        try:
            start, stop, count = map(parse_number, text.split(":"))
            if count < 1 or count != int(count) or max(abs(start), abs(stop)) > 1e12:
                raise ValueError(text)
        except ValueError:
            raise refusal(_("Write a range as start:stop:count, such as 20:40:11."), key) from None
        check_count(int(count))
        return cls(key, (), start, stop, int(count))


def _value(text: str) -> Any:
    try:
        return parse_number(text)
    except ValueError:
        return {"true": True, "false": False}.get(text, text)


def check_count(count: int) -> None:
    if count > MOST_CONFIGURATIONS:
        raise refusal(_("That is %(count)s configurations, and the limit is 1,000,000."), count=count)


def total(axes: Sequence[Axis]) -> int:
    return math.prod(map(len, axes))


def positions(axes: Sequence[Axis], rows: Indices) -> tuple[Indices, ...]:
    """Each row's place on each axis. The last axis varies fastest."""
    return np.unravel_index(rows, [len(axis) for axis in axes])
