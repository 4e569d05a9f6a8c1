"""What the design page needs from each kind of design."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from designs.laterals import figures as lateral_figures
from designs.laterals.forms import DripForm
from designs.lines import results as line_results
from designs.lines.forms import LineForm
from designs.pivots import results as pivot_results
from designs.pivots.studies_form import PivotForm
from designs.ui.document_form import DocumentForm
from hydraulics.units import Units


@dataclass(frozen=True)
class Kind:
    """`folder` holds the templates inputs.html and results.html. `context` gives the latter what it draws."""

    form: type[DocumentForm]
    folder: str
    context: Callable[[Any, Units], dict[str, Any]]

    @property
    def inputs(self) -> str:
        return f"{self.folder}/inputs.html"

    @property
    def results(self) -> str:
        return f"{self.folder}/results.html"


KINDS = {
    "line": Kind(LineForm, "lines", line_results.context),
    "drip": Kind(DripForm, "laterals", lateral_figures.context),
    "pivot": Kind(PivotForm, "pivots", pivot_results.context),
}
