from django.urls import path

from designs.pivots import citrus_study
from designs.sweeps import views

urlpatterns = [
    path("designs/<int:pk>/sweeps/", views.index, name="sweeps"),
    path("designs/<int:pk>/sweeps/new/", views.create, name="sweep-new"),
    path("sweeps/<int:pk>/", views.detail, name="sweep"),
    path("sweeps/<int:pk>/progress/", views.progress, name="sweep-progress"),
    path("sweeps/<int:pk>/cancel/", views.control, {"resume": False}, name="sweep-cancel"),
    path("sweeps/<int:pk>/resume/", views.control, {"resume": True}, name="sweep-resume"),
    path("sweeps/<int:pk>/rows.csv", views.download, name="sweep-download"),
    path("sweeps/<int:pk>/rows/<int:row>/open/", views.open_row, name="sweep-open"),
    path("studies/citrus/", citrus_study.page, name="citrus-study"),
]
