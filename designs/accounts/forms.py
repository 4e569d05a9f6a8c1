from django import forms
from django.contrib.auth.forms import UserCreationForm
from django.contrib.auth.models import User
from django.utils.translation import gettext_lazy as _

from designs.accounts.models import Preferences


class PreferencesForm(forms.ModelForm):
    class Meta:
        model = Preferences
        fields = ["system", "pressure", "language"]


class NewAccountForm(UserCreationForm):
    class Meta:
        model = User
        fields = ["username", "email"]


class EmailForm(forms.ModelForm):
    class Meta:
        model = User
        fields = ["email"]
        help_texts = {"email": _("Used only to reset your password.")}


class TokenForm(forms.Form):
    name = forms.CharField(label=_("What the token is for"), max_length=100)
