from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.urls import path

from designs.accounts import views

FORM = "accounts/password.html"

urlpatterns = [
    path("setup/<str:token>/", views.setup, name="setup"),
    path("login/", auth_views.LoginView.as_view(template_name="accounts/login.html"), name="login"),
    path("logout/", auth_views.LogoutView.as_view(), name="logout"),
    path("account/units/", views.preferences, name="preferences"),
    path("sign-up/", views.sign_up, name="sign-up"),
    path("account/", views.account, name="account"),
    path(
        "account/password/",
        auth_views.PasswordChangeView.as_view(template_name=FORM, success_url="/account/"),
        name="password_change",
    ),
    path("reset/", login_not_required(views.PasswordReset.as_view()), name="password_reset"),
    path(
        "reset/sent/",
        auth_views.PasswordResetDoneView.as_view(template_name="accounts/reset_sent.html"),
        name="password_reset_done",
    ),
    path(
        "reset/<uidb64>/<token>/",
        auth_views.PasswordResetConfirmView.as_view(template_name=FORM, success_url="/login/"),
        name="password_reset_confirm",
    ),
]
