from django.contrib import admin
from django.urls import include, path

from designs.api.root import urls as api_urls
from irrigation_site.health import health

urlpatterns = [
    path("", include("designs.accounts.urls")),
    path("", include("designs.workspaces.urls")),
    path("", include("designs.urls")),
    path("", include("designs.surveys.urls")),
    path("", include("designs.sweeps.urls")),
    path("", include("designs.reports.urls")),
    path("catalogue/", include("catalogue.urls")),
    path("api/", api_urls),
    path("health/", health, name="health"),
    path("admin/", admin.site.urls),
]
