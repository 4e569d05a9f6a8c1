from django.contrib import admin
from django.urls import include, path

urlpatterns = [
    path("", include("designs.accounts.urls")),
    path("", include("designs.workspaces.urls")),
    path("", include("designs.urls")),
    path("", include("designs.surveys.urls")),
    path("", include("designs.sweeps.urls")),
    path("catalogue/", include("catalogue.urls")),
    path("admin/", admin.site.urls),
]
