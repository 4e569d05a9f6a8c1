from django.urls import path

from designs.workspaces import members, views

urlpatterns = [
    path("", views.home, name="home"),
    path("workspaces/new/", views.create, name="workspace-new"),
    path("workspaces/<int:pk>/", views.detail, name="workspace"),
    path("workspaces/<int:pk>/rename/", views.rename, name="workspace-rename"),
    path("workspaces/<int:pk>/delete/", views.delete, name="workspace-delete"),
    path("search/", views.search, name="search"),
    path("workspaces/<int:pk>/activity/", views.activity, name="activity"),
    path("workspaces/<int:pk>/new-project/", views.new_project, name="project-new"),
    path("projects/<int:pk>/", views.edit_project, name="project"),
    path("workspaces/<int:pk>/members/", members.index, name="members"),
    path("workspaces/<int:pk>/invite/", members.invite, name="invite"),
    path("workspaces/<int:pk>/leave/", members.leave, name="leave"),
    path("members/<int:pk>/", members.change, name="member"),
    path("invitations/<int:pk>/revoke/", members.revoke, name="invitation-revoke"),
    path("join/<str:token>/", members.join, name="join"),
]
