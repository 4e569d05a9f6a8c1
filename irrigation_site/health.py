"""The health route. Only the database decides its status: pages work without workers."""

import redis
from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.db import Error
from django.http import HttpRequest, JsonResponse

from designs.sweeps.models import Worker


def _broker() -> str:
    if not settings.REDIS_URL:
        return "none"
    try:
        redis.Redis.from_url(settings.REDIS_URL, socket_connect_timeout=1, socket_timeout=1, retry=None).ping()
    except (redis.RedisError, OSError, ValueError):
        return "down"
    return "ok"


@login_not_required
def health(request: HttpRequest) -> JsonResponse:
    try:
        workers = Worker.alive().count()
    except Error:
        return JsonResponse({"database": "down", "broker": _broker(), "workers": None}, status=503)
    return JsonResponse(
        {"database": "ok", "broker": _broker(), "workers": workers if settings.REDIS_URL else "embedded"}
    )
