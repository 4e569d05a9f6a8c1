"""A survey's readings, its conditions, and the options of its page."""

import math
from typing import Any

from django import forms
from django.http import HttpRequest, QueryDict
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from catalogue.uploads import TableForm
from designs.models import Revision
from designs.surveys.models import Survey
from designs.ui.fields import Quantity, hold
from hydraulics.analysis import analyse
from hydraulics.field.readings import Conditions
from hydraulics.field.regressions import VARIABLES, kind_of
from hydraulics.field.survey import SurveyResult, analyse_survey
from hydraulics.formats import survey_file
from hydraulics.formats.locating import Choices, Located
from hydraulics.formats.schema import validated
from hydraulics.formats.tables import Block
from hydraulics.messages import InputError, gettext_noop, refusal
from hydraulics.units import Units

GAUGES = ["gauges", "nozzle_gauges"]
ONLY_FOR = {"gauge_accuracy_m": GAUGES, "threshold_percent": GAUGES, "timer_percent": ["cans"], "baseline": ["cans"]}


class DetailsForm(forms.Form):
    """Call `prepare` once the form is made. A valid one has `conditions`, and `details` for the model."""

    use_required_attribute = False

    name = forms.CharField(label=_("Name"), max_length=200, required=False)
    date = forms.DateField(label=_("Date"), required=False, widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"))
    inlet_pressure_m = Quantity(_("Inlet pressure"), "pressure", _("as designed"))
    flow_lps = Quantity(_("Inlet flow"), "flow", _("as designed"))
    timer_percent = Quantity(_("Timer setting"), "percent")
    wind_m_per_s = Quantity(_("Wind"), "velocity")
    gauge_accuracy_m = Quantity(_("Gauge accuracy, ±"), "pressure")
    threshold_percent = Quantity(
        _("Accept a MAPE up to"),
        "percent",
        "5",
        help_text=_("MAPE is the mean error as a share of the measured value."),
    )
    baseline: forms.ModelChoiceField = forms.ModelChoiceField(
        Survey.objects.none(),
        label=_("Baseline can test"),
        required=False,
        help_text=_("An earlier test of this design."),
    )
    notes = forms.CharField(label=_("Notes"), max_length=5000, required=False, widget=forms.Textarea({"rows": 2}))

    def prepare(self, revision: Revision, units: Units, survey: Survey | None = None) -> None:
        self.units_shown, self.readings_kind = str(units), survey.kind if survey else ""
        hold(self, survey.conditions if survey else {}, units)
        tests = Survey.objects.filter(revision__design=revision.design_id, kind="cans", binned=None)
        tests = tests.exclude(pk=survey.pk if survey else 0).defer("original", "readings")
        self.fields["baseline"].queryset = tests  # type: ignore[attr-defined]
        self.fields["baseline"].disabled = survey is not None and survey.kind != "cans"

    def visible_fields(self) -> list[forms.BoundField]:
        """The details that bear on this kind of readings, once it is known, and any that hold something."""
        kind = self.readings_kind
        return [
            self[name]
            for name in DetailsForm.base_fields
            if not kind or kind in ONLY_FOR.get(name, [kind]) or self[name].value()
        ]

    def clean(self) -> dict[str, Any]:
        given = {key: value for key in Conditions.model_fields if (value := self.cleaned_data.get(key)) is not None}
        self.conditions = Conditions()
        try:
            self.conditions = validated(Conditions, given)
        except InputError as error:
            for problem in error.problems:
                self.add_error(problem.key, self.fields[problem.key].explain(problem.message))  # type: ignore[attr-defined]
        self.details = {key: self.cleaned_data.get(key) for key in ("name", "date", "notes", "baseline")}
        return super().clean() or self.cleaned_data


class NewSurveyForm(DetailsForm, TableForm):
    columns, least = survey_file.COLUMNS, survey_file.LEAST_COLUMNS

    kind = forms.ChoiceField(
        label=_("The readings are"), choices=[("", _("As the headers say")), *Survey.Kind.choices], required=False
    )
    can_diameter_mm = Quantity(_("Can's mouth: diameter"), "bore", help_text=_("For cans read as volumes."))
    can_area_cm2 = Quantity(_("Or its area"), "can_area")

    def __init__(self, request: HttpRequest, revision: Revision) -> None:
        self.revision = revision
        super().__init__(request)
        self.blocks: list[Block] = []
        self.result: SurveyResult | None = None
        self.prepare(revision, self.units)
        self.fields["paste"].help_text = _(
            "With no headers, type a distance and a reading on each row, and say below what they are."
        )

    def unheaded(self) -> Choices:
        sent, units = self.sent, self.units
        flow = "drip_flow" if self.revision.design.kind == "drip" else "outlet_flow"
        is_volume = sent.get("can_diameter_mm") or sent.get("can_area_cm2")
        cans = ("volume", "mL") if is_volume else ("depth", units["depth"].symbol)
        gauges = "pressure", units["pressure"].symbol
        readings = {"gauges": gauges, "nozzle_gauges": gauges, "flows": ("flow", units[flow].symbol), "cans": cans}
        if not (reading := readings.get(str(sent.get("kind")))):
            return Choices()
        return Choices("", {"distance": 0, reading[0]: 1}, dict([("distance", units["length"].symbol), reading]))

    def _can_area(self) -> float | None:
        stated = (self.cleaned_data.get("can_area_cm2") or 0) * 1e-4
        round_mouth = math.pi / 4 * ((self.cleaned_data.get("can_diameter_mm") or 0) / 1000) ** 2
        if stated and round_mouth and abs(stated / round_mouth - 1) > 0.02:
            raise refusal(gettext_noop("The diameter and the area disagree. Leave one of them empty."), "can_area_cm2")
        area = stated or round_mouth
        if area and not 1e-5 <= area <= 10:
            raise refusal(gettext_noop("This is no size for a can."), "can_area_cm2")
        return area or None

    def blocks_read(self) -> list[Block]:
        return self.blocks or super().blocks_read()

    def read(self, table: Located) -> None:
        data = self.cleaned_data
        area, kind = self._can_area(), data.get("kind") or None
        self.blocks = survey_file.columns_read(table, kind, area)[2]
        self.readings = survey_file.read_survey(table, kind, area)
        self.readings_kind = self.readings.kind
        baseline = data.get("baseline")
        design = analyse(self.revision.parsed)
        self.result = analyse_survey(self.readings, design, self.conditions, baseline=baseline and baseline.parsed)


class OptionsForm(forms.Form):
    """How the page looks at a survey. Nothing here is stored."""

    method = forms.ChoiceField(label=_("Calculate by"), required=False)
    threshold_percent = Quantity(_("Accept a MAPE up to"), "percent")
    fit_inlet = forms.BooleanField(label=_("Calibrate the inlet pressure too"), required=False)

    def __init__(self, data: QueryDict, survey: Survey, units: Units) -> None:
        super().__init__(data or None)
        for key, (title, *_rest) in VARIABLES.items():
            self.fields[key] = Quantity(gettext(title), kind_of(key, survey.revision.design.kind == "drip"))
        hold(self, {"threshold_percent": survey.parsed_conditions.threshold_percent}, units)
        self.fields["method"].choices = [(data.get("method", ""), "")]  # type: ignore[attr-defined]

    def prediction_fields(self) -> list[forms.BoundField]:
        return [self[key] for key in VARIABLES]


class ExclusionForm(forms.Form):
    can = forms.TypedChoiceField(label=_("Can"), coerce=int)
    reason = forms.CharField(label=_("Reason"), max_length=200)

    def __init__(self, data: QueryDict | None, survey: Survey, units: Units) -> None:
        super().__init__(data)
        kept = [i for i in survey.parsed.taken.nonzero()[0].tolist() if str(i) not in survey.excluded]
        self.fields["can"].choices = [(i, can_label(survey, i, units)) for i in kept[:5000]]  # type: ignore[attr-defined]


def can_label(survey: Survey, index: int, units: Units) -> str:
    readings = survey.parsed
    place = f"{units.text(readings.distance[index], 'length')}: {units.text(readings.value[index], 'depth')}"
    return f"{readings.line_names[readings.line[index]]}, {place}" if len(readings.line_names) > 1 else place
