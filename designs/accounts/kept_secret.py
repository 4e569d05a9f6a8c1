"""A random secret that lives in a file."""

import secrets
import time
from pathlib import Path


def kept_secret(path: Path) -> str:
    """The secret in `path`, made on first use and readable by its owner alone."""
    try:
        path.touch(mode=0o600, exist_ok=False)
    except FileExistsError:
        # Another process may have made the file and be about to fill it.
        for _ in range(20):
            if secret := path.read_text(encoding="ascii").strip():
                return secret
            time.sleep(0.05)
    secret = secrets.token_urlsafe(40)
    path.write_text(secret, encoding="ascii")
    return secret
