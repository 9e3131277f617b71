"""Seeded damage to files and JSON. DAMAGE_ROUNDS=20000 makes a campaign of the tests that use it."""

import copy
import dataclasses
import io
import math
import os
import random
import re
import zipfile
from collections.abc import Mapping

ROUNDS = int(os.environ.get("DAMAGE_ROUNDS", "60"))
_SHORT_WORDS = """
    nan NaN inf -inf Infinity unlimited never -1 -0 0 1 2 7 0.5 1e308 -1e308 1e999 1e-320 1e12 1e13 100 1,5
    1.234 24:00 99:99 8:30 12:60pm 08.30 0830 8-12 9999-99-99 0001-01-01T00:00 2024-02-30T08:00+99:00
    9999-12-31T23:59-12:00 31.12.2024 1/2/24 50:0|100:0 | || : a|a D S A A:dropoff depot:D =1+1 % 50% yes
    " ' , ; \\ / < > & &#0; &x; <!-- ]]> \0 \ufeff \u00b2 \u0663 \u2212 \u0130 \u00df \U0001f600
"""
_LONG_WORDS = ["9" * 400, "9" * 5000, "0." + "0" * 400 + "1", "x" * 3000, "1" * 5000 + ":00"]
WORDS = [*_SHORT_WORDS.split(), "\u2028", "", " ", "\n", "\r", "\t", *_LONG_WORDS]
VALUES = [
    *(math.nan, math.inf, -math.inf, -1, -0.5, 0, 1, 7, 1e308, 10**400, True, None),
    *("", "x", "unlimited", "nan", "\ud800", [], [[]], [None], {}, {"": None}),
]
_TOKEN = re.compile(r'[^\s,;<>"/=]+')
_ENCODINGS = ("utf-16", "utf-16-le", "utf-32", "cp1252", "cp1251", "utf-8-sig", "utf-7", "cp037")


def dice_for(name):
    """A fresh generator for each round, so that a failure names the one seed that repeats it."""
    return ((seed, random.Random(f"{name} {seed}")) for seed in range(ROUNDS))


def damaged_bytes(dice, content):
    at, to = sorted(dice.randrange(len(content) + 1) for _ in range(2))
    noise = dice.choice([dice.randbytes(1), dice.randbytes(4), b"\xff" * 4, bytes(2)])
    flipped = content[:at] + noise + content[at + len(noise) :]
    return dice.choice([content[:at], content[:at] + content[to:], content[:to] + content[at:], *[flipped] * 4])


def damaged_text(dice, content):
    text = content.decode()
    for _ in range(dice.choice([1, 1, 1, 2, 4])):
        text = dice.choice([_retyped, _retyped, _retyped, _retyped, _rearranged])(dice, text)
    content = text.encode(dice.choice(_ENCODINGS) if dice.random() < 0.1 else "utf-8", "replace")
    return damaged_bytes(dice, content) if dice.random() < 0.15 else content


def _retyped(dice, text):
    tokens = list(_TOKEN.finditer(text))
    numbers = [token for token in tokens if token[0][-1].isdigit()]
    if not tokens:
        return text
    token = dice.choice(dice.choice([tokens, numbers or tokens]))
    word = dice.choice(WORDS) if dice.random() < 0.8 else dice.choice(tokens)[0]
    return text[: token.start()] + dice.choice([word, word, word, token[0] + word]) + text[token.end() :]


def _rearranged(dice, text):
    pieces = re.split(dice.choice([r"(?<=\n)", r"(?<=[>,;\n])"]), text)
    piece = pieces.pop(dice.randrange(len(pieces)))
    for _ in range(dice.randrange(3)):
        pieces.insert(dice.randint(0, len(pieces)), piece)
    return "".join(pieces)


def damaged_member(dice, content):
    """A whole zip with one damaged file, or without it."""
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as before, zipfile.ZipFile(packed, "w") as after:
        names = before.namelist()
        victim = dice.choice([*names, *[name for name in names if "sheets/" in name] * 2])
        for name in names:
            if name != victim:
                after.writestr(name, before.read(name))
            elif dice.random() < 0.95:
                after.writestr(name, damaged_text(dice, before.read(name)))
    return packed.getvalue()


def slots(data):
    """Each list or dict within JSON, with each of its keys."""
    for key in list(data) if isinstance(data, dict) else range(len(data)):
        yield data, key
        if isinstance(data[key], dict | list):
            yield from slots(data[key])


def damaged_json(dice, data):
    data = copy.deepcopy(data)
    (owner, key), (other, other_key) = dice.choices(list(slots(data)), k=2)
    if dice.random() < 0.15:
        del owner[key]
    else:
        owner[key] = copy.deepcopy(dice.choice(VALUES) if dice.random() < 0.8 else other[other_key])
    return data


def numbers_in(thing, name=""):
    """Every number within dataclasses and collections, with the name of its field."""
    if dataclasses.is_dataclass(thing):
        for field in dataclasses.fields(thing):
            yield from numbers_in(getattr(thing, field.name), field.name)
    elif isinstance(thing, Mapping | tuple | list):
        for item in thing.values() if isinstance(thing, Mapping) else thing:
            yield from numbers_in(item, name)
    elif isinstance(thing, int | float):
        yield name, thing


_SIGNED = {"lat", "lon", "x", "y", "elevation_m"}
_LIMITS = {"closes", "latest", "dropoff_latest", "shift_end", "max_duration_min", "max_ride_min"}
_LIMITS |= {"count", "capacity", "battery_kwh", "max_charge_kw", "site_visits"}


def is_fit(name, number):
    """Whether a kernel can work with this number in this field of a problem."""
    return (-1e12 if name in _SIGNED else 0) <= number <= 1e12 or (number == math.inf and name in _LIMITS)


def assert_fit_for_a_kernel(problem):
    assert [(name, number) for name, number in numbers_in(problem) if not is_fit(name, number)] == []
