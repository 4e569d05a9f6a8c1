"""Random secrets: one that lives in a file, and the hash that stands for a token."""

import hashlib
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
    secret = secrets.token_urlsafe(48)
    path.write_text(secret, encoding="ascii")
    return secret


def hashed(token: str) -> str:
    """A token is long and random, so a quick hash is enough to keep it from being read back."""
    return hashlib.sha256(token.encode()).hexdigest()
