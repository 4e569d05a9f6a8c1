from django.urls import path

from designs import editor, freshness, history, recycling, views
from designs.laterals import views as laterals
from designs.pivots import charts, new

urlpatterns = [
    path("workspaces/<int:pk>/new-pivot/", new.create, name="pivot-new"),
    path("workspaces/<int:pk>/import/", views.import_file, name="design-import"),
    path("drip/", laterals.calculator, name="drip-calculator"),
    path("designs/<int:pk>/", editor.page, name="design"),
    path("designs/<int:pk>/preview/", editor.preview, name="design-preview"),
    path("designs/<int:pk>/export.json", views.export_file, name="design-export"),
    path("designs/<int:pk>/update-catalogue/", freshness.update, name="design-update"),
    path("designs/<int:pk>/chart/", charts.compare_chart, name="pivot-chart"),
    path("designs/<int:pk>/history/", history.index, name="history"),
    path("designs/<int:pk>/compare/", history.compare, name="compare"),
    path("designs/<int:pk>/comment/", history.comment, name="comment"),
    path("revisions/<int:pk>/restore/", history.restore, name="revision-restore"),
    path("revisions/<int:pk>/share/", history.share, name="revision-share"),
    path("links/<int:pk>/revoke/", history.revoke, name="link-revoke"),
    path("shared/<str:token>/", history.shared, name="shared"),
    path("workspaces/<int:pk>/bin/", recycling.index, name="bin"),
    path("bin/<str:kind>/<int:pk>/put/", recycling.put, name="bin-put"),
    path("bin/<str:kind>/<int:pk>/take/", recycling.take, name="bin-take"),
    path("bin/<str:kind>/<int:pk>/delete/", recycling.delete, name="bin-delete"),
    path("designs/<int:pk>/copy/", views.copy, name="design-copy"),
    path("designs/<int:pk>/rename/", views.rename, name="design-rename"),
    path("designs/<int:pk>/archive/", views.archive, {"archived": True}, name="design-archive"),
    path("designs/<int:pk>/unarchive/", views.archive, {"archived": False}, name="design-unarchive"),
]
