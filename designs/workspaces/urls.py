from django.urls import path

from designs.workspaces import views

urlpatterns = [
    path("", views.home, name="home"),
    path("workspaces/new/", views.create, name="workspace-new"),
    path("workspaces/<int:pk>/", views.detail, name="workspace"),
    path("workspaces/<int:pk>/rename/", views.rename, name="workspace-rename"),
]
