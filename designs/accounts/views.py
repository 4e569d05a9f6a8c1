from django.contrib import auth, messages
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.forms import UserCreationForm
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _

from designs.accounts import first_run
from designs.accounts.forms import PreferencesForm
from designs.accounts.models import Preferences
from designs.ui.pages import form_page, posted
from designs.workspaces.access import user_of


@login_not_required
def setup(request: HttpRequest, token: str) -> HttpResponse:
    if not first_run.is_setup_token(token):
        return render(request, "accounts/link_spent.html", {"set_up": User.objects.exists()}, status=404)
    account: UserCreationForm[User] = UserCreationForm(posted(request))
    units = PreferencesForm(posted(request))
    if all([account.is_valid(), units.is_valid()]):
        user = account.save(commit=False)
        if workspace := first_run.create_administrator(user, units.save(commit=False)):
            auth.login(request, user)
            return redirect(workspace)
        return redirect("home")
    return render(request, "accounts/setup.html", {"forms": [account, units]})


def preferences(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    form = PreferencesForm(posted(request), instance=getattr(user, "preferences", None) or Preferences(user=user))
    if form.is_valid():
        form.save()
        messages.success(request, _("Your units are changed. Designs keep their values."))
        back = request.GET.get("next", "")
        return redirect(back if back.startswith("/") and url_has_allowed_host_and_scheme(back, None) else "home")
    return form_page(request, form, _("Your units"), _("Save"))
