"""The examples that ship with Voltplan: the folders that examples/index.json lists."""

from __future__ import annotations

import json
from dataclasses import dataclass

from django.conf import settings

from solver.errors import Fault, InputError


@dataclass(frozen=True)
class Example:
    slug: str
    title: str
    description: str

    def files(self) -> dict[str, bytes]:
        return {path.name: path.read_bytes() for path in sorted((settings.EXAMPLES_DIR / self.slug).glob("*.csv"))}


def all_examples() -> list[Example]:
    index = json.loads((settings.EXAMPLES_DIR / "index.json").read_text(encoding="utf-8"))
    return [Example(entry["slug"], entry["title"], entry["description"]) for entry in index]


def find(slug: str) -> Example:
    """The listed example of this name. Only the index ever names a folder."""
    by_slug = {example.slug: example for example in all_examples()}
    if slug not in by_slug:
        remedy = f"Choose from {', '.join(by_slug)}."
        raise InputError([Fault(column="example", message=f'There is no example "{slug}".', remedy=remedy)])
    return by_slug[slug]
