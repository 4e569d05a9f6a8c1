"""Surveys and sweeps."""

import datetime
from typing import Any, Literal

import numpy as np
from django.http import HttpRequest
from ninja import Field, Query, Router, Schema, Status
from pydantic import Base64Bytes

from designs import revisions
from designs.api.designs import Json, paged
from designs.models import Design
from designs.surveys import services as surveys
from designs.surveys.models import Survey
from designs.sweeps import services as sweeps
from designs.sweeps.models import Sweep
from designs.sweeps.results import results_of
from designs.workspaces.access import fetch, user_of, visible
from designs.workspaces.models import Role
from hydraulics.analysis import analyse
from hydraulics.field.readings import Conditions, Kind
from hydraulics.field.survey import analyse_survey
from hydraulics.formats import survey_file
from hydraulics.formats.locating import Choices, locate
from hydraulics.formats.schema import Name, Text, key_unit
from hydraulics.formats.sheets import read_sheets
from hydraulics.messages import from_data
from hydraulics.sweep.axes import Axis, positions
from hydraulics.sweep.rows import COLUMNS

router = Router()


class SurveyIn(Schema):
    name: Name
    file_base64: Base64Bytes
    file_name: Name = "readings.csv"
    revision: int | None = None
    date: datetime.date | None = None
    notes: Text = ""
    kind: Kind | None = None
    sheet: str = ""
    units: dict[str, str] = {}
    can_area_cm2: float | None = Field(None, ge=0.1, le=1e5)
    conditions: Conditions = Conditions()


class SurveyOut(Schema):
    id: int
    name: str
    kind: str
    date: datetime.date | None
    revision: int = Field(alias="revision.number")


class SweepIn(Schema):
    vary: dict[str, str] = Field(description="Each key with START:STOP:COUNT or a,b,c, as for `caudal sweep`.")
    nozzles: Literal["keep", "afresh"] = "keep"
    revision: int | None = None


class SweepOut(Schema):
    id: int
    state: str
    total: int
    revision: int = Field(alias="revision.number")


@router.get("/designs/{int:pk}/surveys", response=list[SurveyOut])
@paged
def list_surveys(request: HttpRequest, pk: int) -> Any:
    found = visible(request, Survey).filter(revision__design=fetch(request, Design, pk))
    return found.select_related("revision").defer("original", "readings", "revision__document")


@router.post("/designs/{int:pk}/surveys", response={201: SurveyOut})
def create_survey(request: HttpRequest, pk: int, body: SurveyIn) -> Any:
    revision = revisions.numbered(fetch(request, Design, pk, Role.EDITOR), body.revision)
    table = locate(
        read_sheets(body.file_base64),
        survey_file.COLUMNS,
        survey_file.LEAST_COLUMNS,
        Choices(body.sheet, {}, body.units),
    )
    readings = survey_file.read_survey(table, body.kind, body.can_area_cm2 and body.can_area_cm2 * 1e-4)
    analyse_survey(readings, analyse(revision.parsed), body.conditions)
    details = body.model_dump(include={"name", "file_name", "date", "notes"}) | {"original": body.file_base64}
    return Status(201, surveys.create_survey(revision, readings, body.conditions, user_of(request), **details))


@router.get("/surveys/{int:pk}")
def survey_result(request: HttpRequest, pk: int, method: str = "exact", fit_inlet: bool = False) -> Json:
    return surveys.result_of(fetch(request, Survey, pk), method=method, fit_inlet=fit_inlet).as_json()


@router.get("/designs/{int:pk}/sweeps", response=list[SweepOut])
@paged
def list_sweeps(request: HttpRequest, pk: int) -> Any:
    return (
        visible(request, Sweep)
        .filter(revision__design=fetch(request, Design, pk))
        .select_related("revision")
        .defer("revision__document")
    )


@router.post("/designs/{int:pk}/sweeps", response={201: SweepOut})
def start_sweep(request: HttpRequest, pk: int, body: SweepIn) -> Any:
    revision = revisions.numbered(fetch(request, Design, pk, Role.EDITOR), body.revision)
    axes = [Axis.parse(key, text) for key, text in body.vary.items()]
    return Status(201, sweeps.start_sweep(revision, axes, body.nozzles == "afresh", user_of(request)))


@router.get("/sweeps/{int:pk}")
def sweep_progress(request: HttpRequest, pk: int) -> Json:
    sweep = fetch(request, Sweep, pk)
    return {"id": pk, "state": sweep.state, "total": sweep.total, **sweeps.progress(sweep)}


@router.post("/sweeps/{int:pk}/control", response=SweepOut)
def control_sweep(request: HttpRequest, pk: int, action: Literal["cancel", "resume"]) -> Sweep:
    (sweeps.cancel if action == "cancel" else sweeps.resume)(fetch(request, Sweep, pk, Role.EDITOR))
    return fetch(request, Sweep, pk)


@router.get("/sweeps/{int:pk}/rows")
def sweep_rows(request: HttpRequest, pk: int, page: int = Query(1, ge=1, le=10_000)) -> Json:
    """The rows finished so far, 1,000 to a page."""
    results, items = results_of(fetch(request, Sweep, pk)), []
    for place in range((page - 1) * 1000, min(page * 1000, len(results.numbers))):
        places, reason = positions(results.axes, results.numbers[[place]]), results.reason[place]
        found = zip(COLUMNS, results.values[:, place].tolist(), strict=True)
        items.append(
            {
                "row": int(results.numbers[place]),
                "inputs": {axis.key: axis[int(at[0])] for axis, at in zip(results.axes, places, strict=True)},
                "results": {key: value / key_unit(key) for key, value in found if np.isfinite(value)},
                "reason": str(from_data(results.reasons[reason - 1])) if reason else None,
            }
        )
    return {"items": items, "count": len(results.numbers)}
