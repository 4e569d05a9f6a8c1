from django.contrib.auth import views as auth_views
from django.urls import path

from designs.accounts import views

urlpatterns = [
    path("setup/<str:token>/", views.setup, name="setup"),
    path("login/", auth_views.LoginView.as_view(template_name="accounts/login.html"), name="login"),
    path("logout/", auth_views.LogoutView.as_view(), name="logout"),
    path("account/units/", views.preferences, name="preferences"),
]
