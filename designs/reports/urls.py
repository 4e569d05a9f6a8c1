from django.urls import path

from designs.reports import views

urlpatterns = [
    path("designs/<int:pk>/report.<slug:extension>", views.design_report, name="design-report"),
    path("surveys/<int:pk>/report.<slug:extension>", views.survey_report, name="survey-report"),
]
