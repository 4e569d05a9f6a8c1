import secrets
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib import auth, messages
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.models import User
from django.contrib.auth.views import PasswordResetView
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils import translation
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _

from designs.accounts import first_run
from designs.accounts.forms import EmailForm, NewAccountForm, PreferencesForm, TokenForm
from designs.accounts.kept_secret import hashed
from designs.accounts.models import Preferences
from designs.ui.pages import form_page, posted
from designs.workspaces.access import user_of


def sign_in(request: HttpRequest, user: User) -> None:
    auth.login(request, user, "django.contrib.auth.backends.ModelBackend")


@login_not_required
def setup(request: HttpRequest, token: str) -> HttpResponse:
    if not first_run.is_setup_token(token):
        return render(request, "accounts/link_spent.html", {"set_up": User.objects.exists()}, status=404)
    account = NewAccountForm(posted(request))
    units = PreferencesForm(posted(request))
    if all([account.is_valid(), units.is_valid()]):
        user, chosen = account.save(commit=False), units.save(commit=False)
        with translation.override(chosen.language or translation.get_language()):
            workspace = first_run.create_administrator(user, chosen)
        if workspace:
            sign_in(request, user)
            return redirect(workspace)
        return redirect("home")
    return render(request, "accounts/setup.html", {"forms": [account, units]})


def preferences(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    form = PreferencesForm(posted(request), instance=getattr(user, "preferences", None) or Preferences(user=user))
    if form.is_valid():
        form.save()
        with translation.override(form.instance.language or translation.get_language_from_request(request)):
            messages.success(request, _("Saved."))
        back = request.GET.get("next", "")
        return redirect(back if back.startswith("/") and url_has_allowed_host_and_scheme(back, None) else "home")
    return form_page(request, form, _("Units and language"), _("Save"))


@login_not_required
def sign_up(request: HttpRequest) -> HttpResponse:
    if not (settings.OPEN_SIGN_UP and User.objects.exists()):
        raise Http404
    form = NewAccountForm(posted(request))
    if form.is_valid():
        sign_in(request, form.save())
        return redirect("home")
    return form_page(request, form, _("Create account"), _("Create account"))


def account(request: HttpRequest) -> HttpResponse:
    user, doing = user_of(request), request.POST.get("do")
    email = EmailForm(request.POST if doing == "email" else None, instance=user)
    token, made = TokenForm(request.POST if doing == "token" else None), None
    if email.is_valid():
        email.save()
        messages.success(request, _("Saved."))
    if token.is_valid():
        made = f"caudal_{secrets.token_urlsafe(32)}"
        user.tokens.create(name=token.cleaned_data["name"], token_hash=hashed(made))
    for own in user.tokens.all():
        if str(own.pk) == request.POST.get("revoke"):
            own.delete()
    return render(
        request, "accounts/account.html", {"email": email, "token": token, "made": made, "tokens": user.tokens.all()}
    )


class PasswordReset(PasswordResetView):
    """The link's host comes from the settings, as a request can claim any host."""

    template_name = "accounts/password.html"
    email_template_name = "accounts/reset_mail.txt"
    subject_template_name = "accounts/reset_subject.txt"

    def dispatch(self, request: HttpRequest, *arguments: Any, **options: Any) -> HttpResponseBase:
        if not settings.CAN_MAIL:
            return render(request, "accounts/no_mail.html")
        self.extra_email_context = {"site_url": settings.SITE_URL, "domain": urlsplit(settings.SITE_URL).netloc}
        return super().dispatch(request, *arguments, **options)
