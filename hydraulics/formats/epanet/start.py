"""A network as it stands at time zero: its patterns' multipliers and its links' states."""

from collections import defaultdict

from hydraulics.formats.epanet.network import Network, Row
from hydraulics.units import HOUR

STATES = ("OPEN", "CLOSED", "CV")
_TIME_UNITS = {"SEC": 1, "MIN": 60, "HOU": HOUR, "DAY": 24 * HOUR}


def _seconds(row: Row) -> float:
    """From hours, `h:mm:ss`, or a number and its unit."""
    if ":" in row.word(0):
        parts = Row(row.line, row.word(0).split(":")[:3])
        return sum(parts.number(index) * HOUR / 60**index for index in range(len(parts.words)))
    return row.number(0) * _TIME_UNITS.get(row.word(1, "").upper()[:3], HOUR)


class Start:
    """`has_other_controls` says that some control or rule was not run."""

    def __init__(self, network: Network) -> None:
        self.network, sections = network, network.sections
        self.patterns: dict[str, list[Row]] = defaultdict(list)
        for row in sections["PATTERNS"]:
            self.patterns[row.word(0)] += [Row(row.line, [word]) for word in row.words[1:]]
        start, step = (network.option(f"PATTERN {name}", "TIMES") for name in ("START", "TIMESTEP"))
        self.period = int(_seconds(start) // max((step and _seconds(step)) or HOUR, 1)) if start else 0

        self.settings = {row.word(0): Row(row.line, row.words[1:]) for row in sections["STATUS"]}
        self.has_other_controls = bool(sections["RULES"])
        for row in sections["CONTROLS"]:
            if [word.upper() for word in row.words[3:5]] != ["AT", "TIME"]:
                self.has_other_controls = True
            elif _seconds(Row(row.line, row.words[5:])) == 0:
                self.settings[row.word(1)] = Row(row.line, row.words[2:])
            else:
                network.ignore("[CONTROLS] (t > 0)")

    def multiplier(self, pattern: str) -> float:
        if not (values := self.patterns.get(pattern)):
            return 1.0
        self.network.ignore(f"[PATTERNS] {pattern} (t > 0)")
        return values[self.period % len(values)].number(0)

    def state(self, link: Row) -> str:
        """One of STATES, a setting as it was written, or nothing."""
        if given := self.settings.get(link.word(0)):
            return given.word(0).upper()
        return next((word.upper() for word in link.words[6:] if word.upper() in STATES), "")

    def setting(self, link: Row, own: float) -> float:
        """A pump's speed or a valve's pressure, where it has been set to other than its `own`."""
        given = self.settings.get(link.word(0))
        return given.number(0) if given and self.state(link) not in (*STATES, "ACTIVE") else own
