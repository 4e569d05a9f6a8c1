"""The catalogue in Django's admin: editing, bulk import and export, and the fit to a maker's table."""

from typing import Any

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import URLPattern, path, reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from catalogue import columns, figures, services
from catalogue.forms import EntryForm, FitForm, ImportForm
from catalogue.models import MODELS, Entry, Sprinkler
from catalogue.rows import as_rows
from hydraulics.formats.spreadsheet import write_csv
from hydraulics.units import METRIC, Units


def _units(request: HttpRequest) -> Units:
    return getattr(request, "units", METRIC).as_shown(request.POST.get("units_shown", ""))


class EntryAdmin(admin.ModelAdmin):
    list_display = ["name", "source", "is_offered"]
    list_filter = ["retired"]
    search_fields = ["name"]
    change_list_template = "admin/catalogue/entries.html"

    @admin.display(description=gettext_lazy("Source"))
    def source(self, entry: Entry) -> str:
        return entry.values["source"][:90]

    @admin.display(description=gettext_lazy("Offered"), boolean=True, ordering="retired")
    def is_offered(self, entry: Entry) -> bool:
        return not entry.retired

    def get_queryset(self, request: HttpRequest) -> QuerySet[Entry]:
        return super().get_queryset(request).filter(shelf=self.model.own_shelf)

    def get_fields(self, request: HttpRequest, obj: Any = None) -> list[Any]:
        if obj and not self.has_change_permission(request, obj):
            return ["name", "values", "retired"]
        return [*(f"value_{field.key}" for field in columns.COLUMNS[self.model.own_shelf]), "retired", "units_shown"]

    def get_form(self, request: HttpRequest, obj: Any = None, change: bool = False, **options: Any) -> Any:
        options["form"] = EntryForm.of_shelf(self.model.own_shelf, _units(request))
        return super().get_form(request, obj, change, **options)

    def construct_change_message(self, request: HttpRequest, form: Any, formsets: Any, add: bool = False) -> Any:
        if add:
            return super().construct_change_message(request, form, formsets, add)
        changes = services.differences(form.shelf, form.before, form.instance.values, form.units)
        if "retired" in form.changed_data:
            changes.append(_("Retired") if form.instance.retired else _("Offered again"))
        return "; ".join(changes) or _("No change")

    def get_deleted_objects(self, entries: Any, request: HttpRequest) -> Any:
        """Django would list the designs that use an entry, which may be in workspaces closed to this editor."""
        in_use = _("%(name)s is in use, so it will be retired, not deleted")
        return [in_use % {"name": one.name} if services.is_in_use(one) else one.name for one in entries], {}, set(), []

    def log_deletions(self, request: HttpRequest, queryset: Any) -> Any:
        unused = [entry for entry in queryset if not services.is_in_use(entry)]
        return super().log_deletions(request, unused) if unused else []  # type: ignore[arg-type]

    def delete_model(self, request: HttpRequest, obj: Entry) -> None:
        if not services.remove(obj):
            self.log_change(request, obj, _("Retired"))
            messages.warning(request, _("“%(name)s” is in use, so it was retired, not deleted.") % {"name": obj.name})

    def delete_queryset(self, request: HttpRequest, queryset: QuerySet[Entry]) -> None:
        for entry in queryset:
            self.delete_model(request, entry)

    def message_user(self, request: HttpRequest, *arguments: Any, **options: Any) -> None:
        # Having said that an entry was retired, do not go on to say that it was deleted.
        if not any(message.level == messages.WARNING for message in request._messages._queued_messages):  # type: ignore[attr-defined]
            super().message_user(request, *arguments, **options)

    def get_urls(self) -> list[URLPattern]:
        views = {"import": self.import_view, "export": self.export_view}
        if self.model is Sprinkler:
            views["fit"] = self.fit_view
        own = [
            path(f"{name}/", self.admin_site.admin_view(view), name=self._route(name)) for name, view in views.items()
        ]
        return own + super().get_urls()

    def _route(self, name: str) -> str:
        return f"catalogue_{self.opts.model_name}_{name}"

    def _page(self, request: HttpRequest, template: str, **context: Any) -> HttpResponse:
        back = reverse(f"admin:{self._route('changelist')}")
        return render(request, template, {"shelf_name": self.opts.verbose_name_plural, "back": back, **context})

    def _check_may_write(self, request: HttpRequest) -> int:
        if not (self.has_add_permission(request) and self.has_change_permission(request) and request.user.pk):
            raise PermissionDenied
        return request.user.pk

    def export_view(self, request: HttpRequest) -> HttpResponse:
        if not self.has_view_permission(request):
            raise PermissionDenied
        shelf, units = self.model.own_shelf, _units(request)
        rows = as_rows(shelf, [entry.values for entry in self.get_queryset(request)], units)
        headers = {"Content-Disposition": f'attachment; filename="{shelf}.csv"'}
        return HttpResponse(write_csv(rows), content_type="text/csv; charset=utf-8", headers=headers)

    def import_view(self, request: HttpRequest) -> HttpResponse:
        user_id, form = self._check_may_write(request), ImportForm(request, self.model.own_shelf)
        if form.is_valid() and form.is_seen and "accept" in request.POST:
            services.store(form.specs, user_id, form.units, _("Imported."))
            messages.success(request, _("The table is imported."))
            return redirect(f"admin:{self._route('changelist')}")
        return self._page(request, "catalogue/import.html", form=form)

    def fit_view(self, request: HttpRequest) -> HttpResponse:
        user_id, form = self._check_may_write(request), FitForm(request)
        if form.is_valid() and form.is_seen and "accept" in request.POST:
            services.store([form.spec], user_id, form.units, _("Fitted to a maker's table."))
            messages.success(request, _("“%(name)s” is in the catalogue.") % {"name": form.spec.name})
            return redirect(f"admin:{self._route('change')}", self.get_queryset(request).get(name=form.spec.name).pk)
        drawn = figures.residuals(form.fit, form.units) if form.fit else []
        return self._page(request, "catalogue/fit.html", form=form, figures=drawn)


for _model in MODELS.values():
    admin.site.register(_model, EntryAdmin)
