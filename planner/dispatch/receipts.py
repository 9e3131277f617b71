"""Giving a repeated call its first answer again, so that it takes effect once."""

from __future__ import annotations

import hashlib
import json
from typing import NamedTuple, Self

from planner.dispatch.errors import KeyReused
from planner.dispatch.models import LONGEST_KEY, Receipt
from planner.scenarios.places import Json
from solver import Fault, InputError

HEADER = "Idempotency-Key"


class Answer(NamedTuple):
    status: int
    body: Json


class Call(NamedTuple):
    """What tells one call from another."""

    key: str
    digest: str

    @classmethod
    def of(cls, key: str, route: str, fields: Json) -> Self:
        """Raises `InputError` for a key that is missing or unfit."""
        if not (0 < len(key) <= LONGEST_KEY and key.isascii() and key.isprintable()):
            message = f"The call needs an {HEADER} header of up to {LONGEST_KEY} ASCII characters."
            raise InputError([Fault(message=message, remedy="Make one up, and send it again if you repeat the call.")])
        return cls(key, hashlib.sha256(json.dumps([route, fields], sort_keys=True).encode()).hexdigest())

    def earlier_answer(self, day_id: int) -> Answer | None:
        """Raises `KeyReused` if the key is another call's."""
        receipt = Receipt.objects.filter(day=day_id, key=self.key).first()
        if receipt and receipt.digest != self.digest:
            raise KeyReused
        return Answer(receipt.status, json.loads(receipt.body)) if receipt else None

    def record(self, day_id: int, answer: Answer) -> None:
        """To be called in the transaction that stores the change."""
        body = json.dumps(answer.body, allow_nan=False)
        Receipt.objects.create(day_id=day_id, key=self.key, digest=self.digest, status=answer.status, body=body)
