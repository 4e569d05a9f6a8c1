from django.contrib import admin
from django.urls import include, path

admin.site.site_header = admin.site.site_title = "Caudal"

urlpatterns = [
    path("", include("designs.accounts.urls")),
    path("", include("designs.workspaces.urls")),
    path("", include("designs.urls")),
    path("admin/", admin.site.urls),
]
