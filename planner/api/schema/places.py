"""The fields of depots, sites and requests, as scenarios, plans and live days all give them."""

from planner.api.schema.shapes import FLAG, NUMBER, TEXT, WHOLE, by_name, each, many, maybe, record

POINT = each(maybe(NUMBER), "lat lon x y")
WINDOW = {"earliest_min": NUMBER, "latest_min": maybe(NUMBER)}
_PLACE = each(TEXT, "id name company") | POINT

DEPOT = _PLACE | {"opens_min": NUMBER, "closes_min": maybe(NUMBER)}
SITE = DEPOT | {
    **each(maybe(TEXT), "charger charger_name"),
    **each(maybe(NUMBER), "power_kw swap_min"),
    **each(many(TEXT), "candidates candidate_names"),
    "plugs": maybe(WHOLE),
    "build": maybe(FLAG),
}
REQUEST = (
    _PLACE | WINDOW | {"service_min": NUMBER, "load": by_name(NUMBER), "dropoff": maybe(record(**POINT, **WINDOW))}
)
