"""Tokens, errors and the routers."""

from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from ninja import NinjaAPI
from ninja.errors import ValidationError
from ninja.security import HttpBearer

from designs.accounts.kept_secret import hashed
from designs.accounts.models import Token
from designs.api import designs, studies
from designs.services import Conflict
from hydraulics.messages import InputError


class Bearer(HttpBearer):
    def authenticate(self, request: HttpRequest, token: str) -> Token | None:
        found = Token.objects.filter(token_hash=hashed(token), user__is_active=True).select_related("user").first()
        if found:
            request.user = found.user
        return found


api = NinjaAPI(
    title="Caudal", version="1", auth=Bearer(), urls_namespace="api", description="Make a token on your account page."
)
api.add_router("", designs.router)
api.add_router("", studies.router)


@api.exception_handler(InputError)
def bad_input(request: HttpRequest, error: InputError) -> HttpResponse:
    problems = [{"key": problem.key, **problem.message.as_json()} for problem in error.problems]
    return api.create_response(request, {"detail": problems}, status=422)


@api.exception_handler(ValidationError)
def bad_request(request: HttpRequest, error: ValidationError) -> HttpResponse:
    """In the same shape as a fault in a design."""
    problems = [
        {
            "key": ".".join(str(step) for step in one["loc"] if step not in ("body", "query")),
            "code": one["type"],
            "message": one["msg"],
        }
        for one in error.errors
    ]
    return api.create_response(request, {"detail": problems}, status=422)


@api.exception_handler(Conflict)
def conflict(request: HttpRequest, error: Conflict) -> HttpResponse:
    return api.create_response(request, {"detail": str(error), "revision": error.newest.number}, status=409)


@api.exception_handler(PermissionDenied)
def denied(request: HttpRequest, error: PermissionDenied) -> HttpResponse:
    return api.create_response(request, {"detail": "Your role does not allow this."}, status=403)


urls = api.urls
for pattern in urls[0]:
    # The token takes the place of the session.
    login_not_required(pattern.callback)  # type: ignore[type-var]
