from django.urls import path

from designs.surveys import views

urlpatterns = [
    path("designs/<int:pk>/surveys/", views.index, name="surveys"),
    path("designs/<int:pk>/surveys/new/", views.create, name="survey-new"),
    path("surveys/<int:pk>/", views.detail, name="survey"),
    path("surveys/<int:pk>/edit/", views.edit, name="survey-edit"),
    path("surveys/<int:pk>/exclude/", views.exclude, name="survey-exclude"),
    path("surveys/<int:pk>/calibrate/", views.calibrate, name="survey-calibrate"),
    path("surveys/<int:pk>/original/", views.original, name="survey-original"),
]
