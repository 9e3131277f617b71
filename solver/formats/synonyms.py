"""The names that people commonly give to tables and columns, as `tidy` spells them.

A name is here only if it leaves no doubt of the meaning or the unit: "service_time" may be in seconds, so it is not.
"""

from __future__ import annotations

PAIRS = {
    "requests": ("lat+lon", "dropoff_lat+dropoff_lon", "earliest+latest", "dropoff_earliest+dropoff_latest"),
    **dict.fromkeys(("depots", "sites"), ("lat+lon", "opens+closes")),
}
"""The columns that one cell may fill together, as "52.1, 7.4" and "08:00-10:00" do."""


def _meanings(names: dict[str, str]) -> dict[str, str]:
    return {other: name for name, others in names.items() for other in others.split()}


TABLE_SYNONYMS = _meanings(
    {
        "requests": "stops orders customers deliveries jobs rides trips bookings stopps kunden aufträge auftraege "
        "lieferungen fahrten",
        "vehicles": "fleet vans trucks cars fahrzeuge flotte fuhrpark",
        "depots": "warehouses hubs lager betriebshöfe",
        "sites": "stations ladestationen ladesäulen",
    }
)

_LAT = "breitengrad geografische_breite latitud latitudine breedtegraad gps_lat lat_deg latitude_deg geo_lat"
_LON = (
    "längengrad laengengrad langengrad geografische_länge longitud longitudine lengtegraad gps_lon gps_lng gps_long "
    "lon_deg longitude_deg geo_lon"
)
_ID = "nr no number nummer code ref reference kennung"
_PLACE = {"lat": _LAT, "lon": _LON, "lat+lon": "coordinates coords koordinaten gps lat_lon lat_lng lat_long latlng"}
_HOURS = {"opens": "open opening_time öffnet", "closes": "close closing_time schliesst"}


def _qualified(before: str, words: str) -> str:
    return " ".join(f"{first}_{word} {first}{word}" for first in before.split() for word in words.split())


def _identity(things: str) -> dict[str, str]:
    return {
        "id": f"{_ID} {_qualified(things, f'id {_ID}')}",
        "name": f"bezeichnung {_qualified(things, 'name')}",
    }


_PICKUP, _DROPOFF = "pickup pick_up origin from start", "dropoff drop_off destination dest to ziel"
_ANY_LAT, _ANY_LON = "lat latitude breitengrad", "lon lng long longitude längengrad"

COLUMN_SYNONYMS = {
    "depots": _meanings(_identity("depot") | _PLACE | _HOURS),
    "sites": _meanings(_identity("site station") | _PLACE | _HOURS | {"power_kw": "kw leistung_kw ladeleistung_kw"}),
    "chargers": _meanings(_identity("charger") | {"power_kw": "kw leistung_kw"}),
    "vehicles": _meanings(
        _identity("vehicle fahrzeug")
        | {
            "depot": "depot_id start_depot home_depot",
            "count": "quantity anzahl",
            "capacity": "kapazität kapazitaet",
            "capacity_kg": "payload_kg nutzlast_kg zuladung_kg",
            "battery_kwh": "battery_capacity_kwh battery_size_kwh batterie_kwh akku_kwh",
            "consumption_kwh_per_km": "consumption_kwh_km kwh_per_km kwh_km verbrauch_kwh_km",
        }
    ),
    "requests": _meanings(
        _identity("request stop order customer job kunden auftrags")
        | _PLACE
        | {
            "lat": f"{_LAT} {_qualified(_PICKUP, _ANY_LAT)}",
            "lon": f"{_LON} {_qualified(_PICKUP, _ANY_LON)}",
            "dropoff_lat": _qualified(_DROPOFF, _ANY_LAT),
            "dropoff_lon": _qualified(_DROPOFF, _ANY_LON),
            "earliest": "ready_time window_start time_window_start time_from tw_start earliest_time earliest_arrival "
            "not_before frühestens fruehestens zeitfenster_von",
            "latest": "due_time window_end time_window_end time_to tw_end latest_time latest_arrival not_after "
            "spätestens spaetestens zeitfenster_bis",
            "service_min": _qualified(
                "service service_time service_duration duration stop_time dauer standzeit servicezeit",
                "min mins minutes minuten",
            ),
            "load": "demand bedarf menge",
            "load_kg": "demand_kg bedarf_kg menge_kg gewicht_kg",
        }
    ),
}

DELIVERY_TIMES = _meanings(
    {
        "earliest": "earliest_delivery earliest_delivery_time delivery_from deliver_from deliver_after lieferung_ab "
        "lieferung_von lieferzeit_von",
        "latest": "latest_delivery latest_delivery_time delivery_to delivery_until delivery_by deliver_by "
        "deliver_before lieferung_bis lieferzeit_bis",
        "earliest+latest": "delivery_window delivery_slot lieferfenster lieferzeitfenster",
    }
)
"""Where requests have a drop-off, these are about that end."""

TIME_SYNONYMS = {
    "requests": DELIVERY_TIMES
    | _meanings(
        {
            "earliest": "from start start_time open opens von ab",
            "latest": "to until end end_time close closes deadline due bis",
            "earliest+latest": "window time_window time_slot slot zeitfenster",
        }
    ),
    **{table: _meanings({"opens+closes": "hours opening_hours öffnungszeiten"}) for table in ("depots", "sites")},
}
"""Names that are sure only above times: "from" may head addresses too."""

_WEAK_PLACE = {"lat": "breite", "lon": "länge laenge"}
_ADDRESS = "address adresse anschrift street strasse street_address delivery_address lieferadresse"

WEAK_SYNONYMS = {
    "requests": _meanings(
        _WEAK_PLACE | {"name": f"customer client recipient consignee passenger kunde empfänger firma {_ADDRESS}"}
    ),
    **dict.fromkeys(("depots", "sites"), _meanings(_WEAK_PLACE)),
}
"""Names that give way to all others, and to those before them here: beside "Breitengrad", "Breite" is a parcel's."""

FOR_THE_DRIVER = frozenset(
    f"{_ADDRESS} city town zip postcode ort plz phone tel telephone telefon instructions remarks bemerkung "
    "hinweis".split()
)
"""What no column holds, but a person may want as part of a request's name."""
