"""The Examples workspace, from the design files in `examples/`."""

from django.conf import settings
from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from catalogue.models import library
from designs.services import create_design
from designs.surveys.services import create_survey
from designs.workspaces.models import Workspace
from designs.workspaces.services import create_workspace
from hydraulics.analysis import settled
from hydraulics.field.readings import Conditions
from hydraulics.formats import survey_file
from hydraulics.formats.design_file import AnyDesign, read_design
from hydraulics.formats.locating import Choices, locate
from hydraulics.formats.sheets import read_sheets
from hydraulics.messages import gettext_noop

_THESIS = gettext_noop(
    "Gauge readings from Cisneros Pérez (1991), placed by distance. The date and the gauge's accuracy are not known."
)
_MADE_UP = gettext_noop("Synthetic: the simulated depth less a tenth, with 6% random scatter. No can was set out.")
# By design: each survey's file, name, notes and conditions. One that follows another has it as its baseline.
SURVEYS = {
    **{
        f"La Gloria {n}": [(f"la-gloria-{n}-gauges.csv", gettext_noop("Gauges, 1991 thesis"), _THESIS, Conditions())]
        for n in (1, 2, 3)
    },
    "Low pressure on a slope (synthetic)": [
        ("synthetic-cans-sound.csv", gettext_noop("Cans, sound (synthetic)"), _MADE_UP, Conditions(timer_percent=30)),
        (
            "synthetic-cans-blocked.csv",
            gettext_noop("Cans, outlet 100 blocked (synthetic)"),
            _MADE_UP,
            Conditions(timer_percent=30),
        ),
    ],
}


def read_examples() -> list[AnyDesign]:
    return [
        settled(read_design(path.read_bytes()), library) for path in (settings.RESOURCES / "examples").glob("*.json")
    ]


def create_examples(examples: list[AnyDesign], owner: User) -> Workspace:
    workspace = create_workspace(_("Examples"), owner)
    # Lists show the newest first, so these go in backwards to come out in order.
    for example in sorted(examples, key=_place, reverse=True):
        worded = example.model_copy(update={"name": _(example.name), "notes": _(example.notes)})
        revision, baseline = create_design(workspace, worded, owner).newest(), None
        for file_name, name, notes, conditions in SURVEYS.get(example.name, []):
            content = (settings.RESOURCES / "examples" / file_name).read_bytes()
            readings = survey_file.read_survey(locate(read_sheets(content), survey_file.COLUMNS, 2, Choices()))
            details = {
                "name": _(name),
                "notes": _(notes),
                "original": content,
                "file_name": file_name,
                "baseline": baseline,
            }
            baseline = create_survey(revision, readings, conditions, owner, **details)
    return workspace


def _place(example: AnyDesign) -> tuple[bool, list[str]]:
    return example.kind != "pivot", [word.zfill(5) if word.isdigit() else word for word in example.name.split()]
