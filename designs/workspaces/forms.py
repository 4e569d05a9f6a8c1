from django import forms

from designs.workspaces.models import Invitation, Project, Workspace


class WorkspaceForm(forms.ModelForm):
    class Meta:
        model = Workspace
        fields = ["name"]


class ProjectForm(forms.ModelForm):
    class Meta:
        model = Project
        fields = ["name", "client", "site", "notes"]
        widgets = {"notes": forms.Textarea({"rows": 4})}


class InvitationForm(forms.ModelForm):
    class Meta:
        model = Invitation
        fields = ["role", "email"]
