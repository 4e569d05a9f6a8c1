from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from catalogue.models import library
from designs.models import Design
from designs.workspaces.models import Workspace
from hydraulics.analysis import settled
from hydraulics.formats.any_file import read_any
from hydraulics.formats.design_file import AnyDesign
from hydraulics.formats.text import MOST_BYTES
from hydraulics.messages import InputError


class NameForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=200)


class RenameForm(NameForm):
    def __init__(self, data: Any, design: Design) -> None:
        super().__init__(data, initial={"name": design.name, "project": design.project_id})
        self.fields["project"] = forms.ModelChoiceField(
            design.workspace.projects.filter(binned=None), label=_("Project"), required=False
        )


class CommentForm(forms.Form):
    text = forms.CharField(label=_("Comment"), max_length=5000, widget=forms.Textarea({"rows": 3}))


class CopyForm(NameForm):
    def __init__(self, data: Any, workspaces: QuerySet[Workspace], initial: dict[str, Any]) -> None:
        super().__init__(data, initial=initial)
        self.fields["workspace"] = forms.ModelChoiceField(workspaces, label=_("Workspace"), empty_label=None)


class ImportForm(forms.Form):
    file = forms.FileField(
        label=_("Design file"), help_text=_("A Caudal design file (.json) or an EPANET file (.inp), up to 10 MB.")
    )

    def clean_file(self) -> AnyDesign:
        try:
            design, self.warnings = read_any(self.cleaned_data["file"].read(MOST_BYTES + 1))
            return settled(design, library)
        except InputError as error:
            raise forms.ValidationError([problem.render(translate=gettext) for problem in error.problems]) from None
