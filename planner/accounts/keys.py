"""The secrets in links and tokens. Only their digests are stored, so a copy of the database gives none away."""

from __future__ import annotations

import hashlib
import secrets


def new_key() -> str:
    """Fit for a URL or a header."""
    return secrets.token_urlsafe(24)


def digest(key: str) -> str:
    """A key has 192 random bits, so unlike a password it needs neither salt nor a slow hash."""
    return hashlib.sha256(key.encode()).hexdigest()
