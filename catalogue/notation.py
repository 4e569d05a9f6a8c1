"""Nozzle sets and pump curves as one line of text."""

import re

from hydraulics.formats.cells import measure
from hydraulics.messages import gettext_noop as _
from hydraulics.messages import refusal
from hydraulics.units import INCH, LPS, MM, Units, as_typed, parse_number, tidy

_RUN = re.compile(r"([\d.]+)(?: to ([\d.]+)(?: by ([\d.]+))?)?")


def nozzle_step(scale: float | None) -> float:
    return INCH / MM / scale if scale else 1


def write_nozzles(sizes: list[float], scale: int | None) -> str:
    """Nozzle numbers, or millimetres where there is no scale.

    >>> write_nozzles([3, 3.5, 4, 4.5, 7], None)
    '3 to 4.5 by 0.5, 7'
    """
    numbers, parts = [round(size / nozzle_step(scale), 5) for size in sizes], []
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
    return [round(number * nozzle_step(scale), 8) for number in sorted(numbers)]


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
