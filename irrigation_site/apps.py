from django.contrib.admin import apps


class AdminConfig(apps.AdminConfig):
    default_site = "irrigation_site.admin_site.Site"
