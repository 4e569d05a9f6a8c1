"""Reads the site's settings from the environment and its data folder."""

import os
import sys
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, unquote, urlsplit

from platformdirs import user_data_path


def flag(name: str) -> bool:
    return os.environ.get(name, "").strip().lower() in ("1", "true", "yes", "on")


def words(name: str, default: str = "") -> list[str]:
    return (os.environ.get(name) or default).replace(",", " ").split()


def data_dir() -> Path:
    path = Path(os.environ.get("CAUDAL_DATA_DIR") or user_data_path("caudal", appauthor=False)).expanduser().resolve()
    try:
        path.mkdir(mode=0o700, parents=True, exist_ok=True)
        if not os.access(path, os.W_OK):
            raise PermissionError(0, "Permission denied")
    except OSError as error:
        sys.exit(f"Cannot keep data in {path}: {error.strerror}. Set CAUDAL_DATA_DIR to a folder you can write to.")
    return path


def database(folder: Path) -> dict[str, Any]:
    url = urlsplit(os.environ.get("CAUDAL_DATABASE_URL", ""))
    if not url.scheme:
        # A deferred transaction that starts to write fails at once if another is writing; an immediate one waits.
        options = {"transaction_mode": "IMMEDIATE", "timeout": 30, "init_command": "PRAGMA journal_mode=WAL"}
        return {"ENGINE": "django.db.backends.sqlite3", "NAME": folder / "caudal.sqlite3", "OPTIONS": options}
    if url.scheme not in ("postgres", "postgresql") or not url.path[1:]:
        sys.exit("Write CAUDAL_DATABASE_URL as postgresql://USER:PASSWORD@HOST:PORT/NAME.")
    return {
        "ENGINE": "django.db.backends.postgresql",
        "NAME": unquote(url.path[1:]),
        "HOST": url.hostname or "",
        "PORT": url.port or "",
        "USER": unquote(url.username or ""),
        "PASSWORD": unquote(url.password or "") or os.environ.get("CAUDAL_DATABASE_PASSWORD", ""),
        "OPTIONS": {"connect_timeout": 5, **dict(parse_qsl(url.query))},
        "CONN_MAX_AGE": 60,
        "CONN_HEALTH_CHECKS": True,
    }
