"""Results as rows of SI values, for a page, a terminal or a file to put in its reader's units and language."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from hydraulics.messages import Message, show
from hydraulics.units import METRIC, Units, tidy

Translate = Callable[[str], str]


def translated(title: str | Message, translate: Translate) -> str:
    return translate(title) if isinstance(title, str) else title.render(METRIC, translate)


def heading(title: str | Message, kind: str, units: Units, translate: Translate = str) -> str:
    symbol = "" if kind in ("text", "count") else units[kind].symbol
    return translated(title, translate) + (f" ({symbol})" if symbol else "")


class Fact(NamedTuple):
    """A headline value: a Measure, a Message or plain text, with an optional remark."""

    label: str
    value: object
    remark: Message | None = None


@dataclass(eq=False)
class Table:
    """`columns` pairs each title with a key of `units.KINDS`, or with `count` or `text`.

    `styles` marks rows by index, such as `tower` or `total`.
    """

    title: str
    columns: Sequence[tuple[str, str]]
    rows: list[Sequence[object]] = field(default_factory=list)
    styles: dict[int, str] = field(default_factory=dict)
    notes: list[Message] = field(default_factory=list)

    @classmethod
    def of_columns(cls, title: str, columns: Sequence[tuple[str, str, Any]]) -> "Table":
        """From each column's title, kind and values. NaN leaves a cell empty."""
        rows = zip(*(values for _, _, values in columns), strict=True)
        return cls(title, [column[:2] for column in columns], [[None if v != v else v for v in row] for row in rows])

    def add(self, *values: object, style: str = "") -> None:
        if style:
            self.styles[len(self.rows)] = style
        self.rows.append(values)

    def without_empty_columns(self) -> "Table":
        used = [i for i in range(len(self.columns)) if any(row[i] not in (None, "") for row in self.rows)]
        rows: list[Sequence[object]] = [[row[i] for i in used] for row in self.rows]
        return replace(self, columns=[self.columns[i] for i in used], rows=rows)

    def headers(self, units: Units, translate: Translate = str) -> list[str]:
        return [heading(title, kind, units, translate) for title, kind in self.columns]

    def cells(self, row: Sequence[object], units: Units, translate: Translate = str) -> list[str]:
        return [
            units.number(value, kind) if isinstance(value, float) else show(value, units, translate)
            for value, (_, kind) in zip(row, self.columns, strict=True)
        ]

    def values(self, row: Sequence[object], units: Units, translate: Translate = str) -> list[object]:
        """Like `cells`, but numbers stay numbers, with all their digits."""

        def exact(value: object, kind: str) -> object:
            if isinstance(value, float):
                return tidy(units[kind].from_si(value))
            return value if value is None or isinstance(value, int) else show(value, units, translate)

        return [exact(value, kind) for value, (_, kind) in zip(row, self.columns, strict=True)]

    def as_json(self) -> dict[str, Any]:
        return {"columns": self.headers(METRIC), "rows": [self.values(row, METRIC) for row in self.rows]}
