"""The shapes of the calls about live days."""

from drf_spectacular.utils import OpenApiParameter, PolymorphicProxySerializer
from rest_framework.serializers import ChoiceField

from planner.api.schema.extending import OF_SCENARIO, call, describe
from planner.api.schema.places import DEPOT, POINT, SITE
from planner.api.schema.runs import PLAN_FILE, STOP
from planner.api.schema.shapes import (
    ERROR,
    FLAG,
    MOMENT,
    NUMBER,
    OBJECT,
    TEXT,
    WHOLE,
    choice,
    each,
    many,
    maybe,
    named,
    page,
    record,
)
from planner.dispatch import api, events
from planner.dispatch.receipts import HEADER
from planner.dispatch.serializers import BookingSerializer, ClockSerializer, RequestSerializer, StartSerializer

_CLOCK = record(
    kind=choice("real", "replay"),
    **each(NUMBER, "now_min speed"),
    **each(FLAG, "running paused"),
    **each(maybe(TEXT), "time_zone date"),
)
_DAY = named(
    "Day",
    record(
        **each(WHOLE, "id scenario version"),
        **each(TEXT, "scenario_name charging"),
        **each(FLAG, "roads ready"),
        run=maybe(WHOLE),
        clock=_CLOCK,
        created_at=MOMENT,
        ended_at=maybe(MOMENT),
    ),
)
_OFFER = named(
    "Offer",
    record(
        ok=FLAG,
        request=OBJECT,
        **each(maybe(TEXT), "vehicle reason cause"),
        **each(maybe(NUMBER), "pickup_min dropoff_min"),
        alternatives=many(OBJECT),
    ),
)
_NEWS = {"log": many(OBJECT), "alerts": many(record(id=WHOLE, place=maybe(OBJECT), alternatives=many(_OFFER)))}
_VEHICLE = record(
    **each(TEXT, "id label company"),
    **each(maybe(NUMBER), "out_min battery_kwh reserve_kwh"),
    place=maybe(OBJECT),
    halted=FLAG,
    km=NUMBER,
    stops=many(record(**STOP, **POINT, done_min=NUMBER, line=maybe(TEXT))),
)
_DETAILS = record(
    **each(WHOLE, "day version"),
    now_min=NUMBER,
    recall_min=maybe(NUMBER),
    on_globe=FLAG,
    **each(many(TEXT), "things companies"),
    vehicles=many(_VEHICLE),
    rides=many(record(request=OBJECT, direct_min=NUMBER, limit_min=maybe(NUMBER))),
    depots=many(record(**DEPOT)),
    sites=many(record(**SITE, out=FLAG, out_until_min=maybe(NUMBER))),
    **_NEWS,
)


def _event(kind: str, serializer: type) -> type:
    """The event's own serializer, under a name of its own and with its kind fixed."""
    name = kind.title().replace("_", "") + "Serializer"
    return type(name, (serializer,), {"__module__": events.__name__, "kind": ChoiceField([kind])})


_EVENT = PolymorphicProxySerializer("Event", [_event(*one) for one in events._SERIALIZERS.items()], None)
_KEY = [OpenApiParameter(HEADER, str, "header", required=True, description="New for each call, the same for a repeat.")]

describe(api.Start, post=call("Start a live day from a run's plan", _DAY, status=201, body=StartSerializer))
describe(api.Days, get=call("List live days", page(_DAY), parameters=OF_SCENARIO))
describe(api.OneDay, get=call("Read a day's version and clock; cheap to poll", _DAY), delete=call("Delete a day"))
describe(api.Details, get=call("Read all that the live board draws", named("DayDetails", _DETAILS)))
describe(api.Clock, patch=call("Set a replay's clock", _DAY, body=ClockSerializer))
describe(api.Offers, post=call("Ask what could be promised for a ride", _OFFER, body=RequestSerializer))
describe(
    api.Bookings,
    post=call("Book a ride", _OFFER, status=201, body=BookingSerializer, parameters=_KEY, otherwise={409: ERROR}),
)
describe(api.Events, post=call("Report an event", record(**_NEWS), status=201, body=_EVENT, parameters=_KEY))
describe(api.End, post=call("End a day", _DAY))
describe(api.PlanFile, get=call("Download the day's record as a plan file", PLAN_FILE))
