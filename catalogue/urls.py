from django.urls import path

from catalogue import views

urlpatterns = [
    path("", views.search, name="catalogue"),
    path("<int:pk>/", views.entry, name="catalogue-entry"),
]
