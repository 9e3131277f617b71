"""What a dispatcher reports, from the body of a call to the repaired day."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import Any

from rest_framework import serializers

from planner.api.fields import Number, Strict
from planner.api.views import validated
from planner.dispatch import kernels, store
from planner.dispatch.details import alert_json
from planner.dispatch.receipts import Answer, Call
from planner.dispatch.serializers import minutes
from planner.scenarios.places import Json
from solver import BatteryReport, Cancellation, Day, Delay, NoShow, Recall, SiteOutage, VehicleOutage

_ID = serializers.CharField(trim_whitespace=False)
_FIELDS: dict[str, dict[str, serializers.Field[Any, Any, Any, Any]]] = {
    "cancellation": {"ride": _ID},
    "no_show": {"ride": _ID},
    "delay": {"vehicle": _ID, "minutes": Number()},
    "battery": {"vehicle": _ID, "soc_pct": Number()},
    "site_out": {"site": _ID, "until_min": minutes(allow_null=True, default=None)},
    "site_back": {"site": _ID},
    "vehicle_out": {"vehicle": _ID, "can_drive": serializers.BooleanField(default=False)},
    "recall": {"at_min": minutes()},
    "dismissal": {"alert": serializers.IntegerField()},
}
_EVENTS: dict[str, Callable[..., Any]] = {
    "cancellation": Cancellation,
    "no_show": NoShow,
    "delay": Delay,
    "battery": BatteryReport,
    "vehicle_out": VehicleOutage,
    "recall": Recall,
}


class EventSerializer(Strict):
    """Its other fields depend on the kind."""

    kind = serializers.ChoiceField(list(_FIELDS))


_SERIALIZERS = {kind: type("EventSerializer", (EventSerializer,), dict(fields)) for kind, fields in _FIELDS.items()}


def read(body: object) -> Json:
    """The fields of an event of any kind."""
    head = {"kind": body.get("kind")} if isinstance(body, Mapping) else body
    return validated(_SERIALIZERS[validated(EventSerializer, head)["kind"]], body)


def report(day_id: int, fields: Json, call: Call) -> Answer:
    """The answer has what the event added to the log, and all the alerts that are open after it."""

    def step(before: store.Present) -> tuple[Day, Answer]:
        kernels.require()
        day = _after(before.day, **fields)
        log = [vars(entry) for entry in day.log[len(before.day.log) :]]
        return day, Answer(201, {"log": log, "alerts": list(map(alert_json, day.alerts))})

    return store.change(day_id, step, call)


def _after(day: Day, kind: str, **fields: Any) -> Day:  # noqa: ANN401
    match kind:
        case "dismissal":
            return day.dismiss(fields["alert"])
        case "site_back":
            return day.report(SiteOutage(site=fields["site"], until_min=day.now_min))
        case "site_out":
            until_min = math.inf if fields["until_min"] is None else fields["until_min"]
            if until_min <= day.now_min:
                raise serializers.ValidationError({"until_min": "That time has passed. Give a later one, or none."})
            return day.report(SiteOutage(site=fields["site"], until_min=until_min))
        case _:
            return day.report(_EVENTS[kind](**fields))
