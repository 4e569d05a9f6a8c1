"""Reads the site's settings from the environment and its data folder."""

import os
import sys
from pathlib import Path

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
