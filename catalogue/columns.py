"""Each kind of entry as a row of a table. The admin's form, the import and the export all follow these columns."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from hydraulics.formats.cells import measure
from hydraulics.formats.equipment import SHELVES, Equipment
from hydraulics.formats.headers import plain
from hydraulics.formats.lists import PIPE_PRICE, Field, listed
from hydraulics.formats.schema import raise_any, validated
from hydraulics.formats.tables import Row, row_problem
from hydraulics.messages import InputError, Message, Problem, refusal
from hydraulics.messages import gettext_noop as _
from hydraulics.units import INCH, LPS, MM, Units, as_typed, parse_number, tidy

NAME = listed("name", _("Name"), "model|nombre|modelo|nome", "text")
_FLOW_LIMITS = (
    listed("min_flow_lps", _("Least flow"), "min flow|caudal minimo|vazao minima", "flow", "outlet_flow"),
    listed("max_flow_lps", _("Most flow"), "max flow|caudal maximo|vazao maxima", "flow", "outlet_flow"),
)
_PRESSURE_LIMITS = (
    listed("min_pressure_m", _("Least pressure"), "min pressure|presion minima|pressao minima", "pressure", "pressure"),
    listed("max_pressure_m", _("Most pressure"), "max pressure|presion maxima|pressao maxima", "pressure", "pressure"),
)
_BORE = listed("inner_diameter_mm", _("Bore"), "inner diameter|diametro interior|diametro interno", "small", "bore")
_PRICE = listed("price", _("Price"), "precio|preco", "number")
_CREDIT = (
    listed("generic", _("Generic"), "generico", "flag"),
    listed("source", _("Source"), "fuente|fonte", "text"),
    listed("notes", _("Notes"), "note|notas|nota", "text"),
)
COLUMNS: dict[str, tuple[Field, ...]] = {
    "sprinklers": (
        NAME,
        listed("role", _("Role"), "funcion|tipo", "text"),
        listed("k", "K", "coefficient|coeficiente", "number"),
        listed("nozzle_scale", _("Nozzle scale"), "escala de boquillas", "number"),
        listed("nozzles_mm", _("Nozzles"), "boquillas|bocais", "text"),
        listed("second_nozzle_mm", _("Second nozzle"), "fixed second nozzle|segunda boquilla", "small", "nozzle"),
        *_FLOW_LIMITS,
        *_PRESSURE_LIMITS,
        listed("rated_pressure_m", _("Rated pressure"), "presion nominal", "pressure", "pressure"),
        listed(
            "wetted_diameter_m",
            _("Wetted diameter at no flow"),
            "wetted diameter intercept|wetted diameter|diametro mojado",
            "length",
            "height",
        ),
        listed(
            "wetted_diameter_m_per_lps", _("Wetted diameter slope"), "wetted diameter|pendiente", "spread", "spread"
        ),
        listed("pattern", _("Pattern"), "patron|padrao", "text"),
        _PRICE,
        *_CREDIT,
    ),
    "regulators": (
        NAME,
        *_FLOW_LIMITS,
        listed("loss_m", _("Loss"), "perdida|perda", "pressure", "pressure"),
        _PRICE,
        *_CREDIT,
    ),
    "drippers": (
        NAME,
        listed("flow_lph", _("Nominal flow"), "flow|caudal|vazao", "flow", "drip_flow"),
        listed("nominal_pressure_m", _("Nominal pressure"), "presion nominal|pressao nominal", "pressure", "pressure"),
        listed("exponent", _("Exponent"), "x|exponente|expoente", "number"),
        listed("connection", _("Connection"), "conexion|conexao", "text"),
        *_PRESSURE_LIMITS,
        _BORE,
        listed("loss_coefficient", _("Loss coefficient"), "coeficiente de perdida", "number"),
        listed("cv", "Cv", "coefficient of variation", "number"),
        _PRICE,
        *_CREDIT,
    ),
    "pumps": (NAME, listed("points", _("Curve"), "curva|points", "text"), _PRICE, *_CREDIT),
    "pipes": (
        NAME,
        listed("use", _("Use"), "uso", "text"),
        _BORE,
        listed("hazen_williams_c", "C", "hazen williams c", "number"),
        listed("roughness_mm", _("Roughness"), "rugosidad|rugosidade", "small", "roughness"),
        listed("pressure_class_m", _("Pressure class"), "clase de presion", "pressure", "pressure"),
        PIPE_PRICE,
        *_CREDIT,
    ),
}
# A table may give a sprinkler's smallest and largest nozzle in place of the list. The steps are then 64ths.
NOZZLE_ENDS = (
    listed("min_nozzle_mm", _("Smallest nozzle"), "min nozzle", "small", "nozzle"),
    listed("max_nozzle_mm", _("Largest nozzle"), "max nozzle", "small", "nozzle"),
)
CHOICES = {
    "role": {"sprinkler": _("Sprinkler"), "end gun": _("End gun")},
    "pattern": {"elliptical": _("Elliptical"), "triangular": _("Triangular")},
    "connection": {"standard": _("Standard"), "large": _("Large"), "small": _("Small"), "in-line": _("In-line")},
    "use": {"pivot": _("Pivot"), "drip": _("Drip lateral"), "manifold": _("Manifold")},
}
_RUN = re.compile(r"([\d.]+)(?: to ([\d.]+)(?: by ([\d.]+))?)?")


def readable_columns(shelf: str) -> Sequence[Field]:
    return (*COLUMNS[shelf], *(NOZZLE_ENDS if shelf == "sprinklers" else ()))


def _nozzle_step(scale: float | None) -> float:
    return INCH / MM / scale if scale else 1


def write_nozzles(sizes: list[float], scale: int | None) -> str:
    """Nozzle numbers, or millimetres where there is no scale.

    >>> write_nozzles([3, 3.5, 4, 4.5, 7], None)
    '3 to 4.5 by 0.5, 7'
    """
    numbers, parts = [round(size / _nozzle_step(scale), 5) for size in sizes], []
    while numbers:
        count, step = 1, round(numbers[1] - numbers[0], 5) if numbers[1:] else 0
        while count < len(numbers) and round(numbers[count] - numbers[count - 1], 5) == step:
            count += 1
        count = count if count > 3 and step > 0 else 1
        run = f" to {numbers[count - 1]:.7g}" + (f" by {step:g}" if step != 1 else "") if count > 1 else ""
        parts.append(f"{numbers[0]:.7g}{run}")
        del numbers[:count]
    return ", ".join(parts)


def read_nozzles(text: str, scale: float | None) -> list[float]:
    # A comma with a space after it parts two sizes. One between digits is a decimal mark, if it stands alone.
    words = re.sub(r"(?<![\d,])(\d+),(\d+)(?![\d,]*\d)", r"\1.\2", text.lower())
    words = " ".join(re.sub(r"[#,;]", " ", words).split()).replace(" a ", " to ").replace(" cada ", " by ")
    numbers: set[float] = set()
    try:
        if _RUN.sub("", words).strip():
            raise ValueError(text)
        for first, last, by in _RUN.findall(words):
            start, step = parse_number(first), parse_number(by or "1")
            count = int((parse_number(last or first) - start) / step + 1.000001)
            if not 0 < count <= 200:
                raise ValueError(text)
            numbers.update(start + step * index for index in range(count))
    except (ValueError, ZeroDivisionError):
        raise refusal(_("List the nozzles as in “8, 9, 11 to 18” or “6 to 26 by 0.5”."), "nozzles_mm") from None
    return [round(number * _nozzle_step(scale), 8) for number in sorted(numbers)]


def write_curve(points: list[dict[str, float]], units: Units) -> str:
    def written(point: dict[str, float]) -> str:
        values = (point["flow_lps"] * LPS, units["flow"]), (point["head_m"], units["pressure"])
        share = f" {point['efficiency_percent']:g}%" if "efficiency_percent" in point else ""
        return " ".join(f"{as_typed(unit.from_si(value), 5)} {unit.symbol}" for value, unit in values) + share

    return "; ".join(map(written, points))


def read_curve(text: str) -> list[dict[str, float]]:
    """
    >>> read_curve("0 gpm 100 ft; 36 m3/h 2,5 bar 71%")[1]
    {'flow_lps': 10.0, 'head_m': 25.4929053244, 'efficiency_percent': 71.0}
    """
    points = []
    try:
        for part in filter(str.strip, re.split(r"[;\n]", text)):
            found = re.fullmatch(r"\s*([\d.,]+ ?\S+?),? +([\d.,]+ ?\S+?)(?:,? +([\d.,]+) ?%)?\s*", part)
            if not found:
                raise ValueError(part)
            flow, head = measure(found[1], "flow", None, "."), measure(found[2], "pressure", None, ".")
            share = {"efficiency_percent": parse_number(found[3])} if found[3] else {}
            points.append({"flow_lps": tidy(flow / LPS), "head_m": tidy(head), **share})
    except ValueError:
        raise refusal(_("Give each point with its units, as in “0 L/s 50 m; 40 L/s 44 m 75%%”."), "points") from None
    return points


def cell(values: dict[str, Any], field: Field, units: Units) -> str | bool:
    """One of an entry's values, as it is shown for editing."""
    value = values.get(field.key)
    if field.column.dimension == "flag":
        return bool(value)
    if field.key == "nozzles_mm" and value:
        return write_nozzles(value, values.get("nozzle_scale"))
    if field.key == "points" and value:
        return write_curve(value, units)
    if isinstance(value, int | float):
        return as_typed(field.in_units(value, units), 6)
    return value or ""


def as_rows(shelf: str, entries: Sequence[dict[str, Any]], units: Units) -> Iterator[list[object]]:
    """A header, then a row for each entry's values."""
    fields = COLUMNS[shelf]
    yield [field.header(units) for field in fields]
    for values in entries:
        row: list[object] = []
        for field in fields:
            shown = cell(values, field, units)
            is_number = shown and field.column.dimension not in ("text", "flag")
            row.append(float(shown) if is_number else "yes" if shown is True else shown or "")
        yield row


def entry_of(shelf: str, record: dict[str, Any], before: dict[str, Any], units: Units) -> Equipment:
    """The entry that a row describes, on top of the values it had `before`. None in the row clears a value.

    A value that reads as it was shown in `units` keeps its stored digits.
    """
    record = dict(record)
    ends = record.pop("min_nozzle_mm", None), record.pop("max_nozzle_mm", None)
    if all(ends) and not record.get("nozzles_mm"):
        first, last = (int(size / _nozzle_step(64) + 0.01) for size in ends)
        record |= {"nozzle_scale": 64, "nozzles_mm": f"{first} to {last}"}
    for field in COLUMNS[shelf]:
        key, old, new = field.key, before.get(field.key), record.get(field.key)
        if isinstance(new, float) and old is not None and cell(record, field, units) == cell(before, field, units):
            record[key] = old
        elif isinstance(new, str) and key in CHOICES:
            record[key] = next((word for word in CHOICES[key] if plain(word) == plain(new)), new)
        elif isinstance(new, str) and isinstance(old, str) and new.split() == old.split():
            record[key] = old
    values = {key: value for key, value in (before | record).items() if value is not None}
    if values.get("nozzle_scale") in (64, 128):
        values["nozzle_scale"] = int(values["nozzle_scale"])
    if isinstance(text := values.get("nozzles_mm"), str):
        scale = values.get("nozzle_scale")
        unchanged = before and text == write_nozzles(before["nozzles_mm"], scale)
        values["nozzles_mm"] = before["nozzles_mm"] if unchanged else read_nozzles(text, scale)
    if isinstance(text := values.get("points"), str):
        values["points"] = (
            before["points"] if before and text == write_curve(before["points"], units) else read_curve(text)
        )
    entry = validated(SHELVES[shelf], values)
    raise_any(entry.problems())
    return entry


def explained(problem: Problem, shelf: str, units: Units) -> tuple[Field, Message]:
    """The column that a problem is about, and its message with any limit in the reader's units."""
    field = next((field for field in COLUMNS[shelf] if field.key == problem.key.split(".")[0]), NAME)
    limit = problem.message.values.get("limit")
    if field.kind and isinstance(limit, int | float):
        return field, problem.message.but(limit=f"{field.write(limit, units)} {field.symbol(units)}")
    return field, problem.message


def entries_of(shelf: str, rows: Sequence[Row], existing: dict[str, Any], source: str, units: Units) -> list[Equipment]:
    """The entries in a table, or InputError with every bad row. `source` is for new entries that name none."""
    entries, problems, seen = [], list[Problem](), set()
    for row in rows:
        fields = [field for field in readable_columns(shelf) if field.key in row.values]
        record = {field.key: None if row[field.key] is None else field.read(row[field.key]) for field in fields}
        before = existing.get(record.get("name") or "", {})
        record["source"] = record.get("source") or before.get("source") or source or None
        problems += row.problems
        if record.get("name") in seen:
            problems.append(row_problem(row.number, Message("bad_row", _("This name appears twice."))))
        seen.add(record.get("name") or object())
        try:
            entries.append(entry_of(shelf, record, before, units))
        except InputError as error:
            for field, message in (explained(problem, shelf, units) for problem in error.problems):
                if not (row.problems and message.code == "missing"):
                    problems.append(row_problem(row.number, message, field.title))
    if problems:
        raise InputError(problems)
    return entries
