"""A sheet for each driver, as HTML. It is built as a tree, so that no text can become markup."""

from __future__ import annotations

from collections.abc import Iterator
from xml.etree.ElementTree import Element, tostring

from solver._wording import counted
from solver.exports import phrases
from solver.exports.schedule import Duty, Schedule, Visit
from solver.exports.sheet_style import STYLE
from solver.problem import Place, Request

# Opens the navigation app on both kinds of phone, which a geo: link does not.
_DIRECTIONS = "https://www.google.com/maps/dir/?api=1&destination={}"
_POLICY = "default-src 'none'; style-src 'unsafe-inline'"
_LEAST_MIN = 0.5  # shorter times round to nothing on a clock


def sheets_file(schedule: Schedule) -> bytes:
    """A page that needs no other file and has no script, so that it can be sent to a phone."""
    head = _tag(
        "head",
        Element("meta", charset="utf-8"),
        Element("meta", {"http-equiv": "Content-Security-Policy", "content": _POLICY}),
        Element("meta", name="viewport", content="width=device-width, initial-scale=1"),
        _tag("title", sheets_title(schedule)),
        _tag("style", STYLE),
    )
    page = _tag("html", head, _tag("body", _sheets(schedule)), lang="en")
    return b"<!doctype html>\n" + _html(page).encode(errors="replace") + b"\n"


def sheets_markup(schedule: Schedule) -> str:
    """The sheets as a `main` element, for a page that has `STYLE`."""
    return _html(_sheets(schedule))


def sheets_title(schedule: Schedule) -> str:
    what = schedule.duties[0].title if len(schedule.duties) == 1 else "Drivers' sheets"
    return _joined(what, schedule.title)


def _sheets(schedule: Schedule) -> Element:
    sheets = [_sheet(schedule, duty) for duty in schedule.duties]
    heading = _tag("h1", sheets_title(schedule), class_="unseen")
    return _tag("main", heading, *sheets or [_tag("p", "This plan has no routes.", class_="sheet")], id="main")


def _sheet(schedule: Schedule, duty: Duty) -> Element:
    # Browsers repeat a table's head on every page, which tells whose a second page is.
    headings = [
        _tag("th", "Time", scope="col"),
        _tag("th", "Stop", _tag("span", f" · {duty.title}", class_="on-paper"), scope="col"),
        _tag("th", "Battery", scope="col", class_="battery") if duty.vehicle.has_battery else None,
    ]
    return _tag(
        "section",
        _tag("p", _joined(schedule.title, duty.company), class_="muted"),
        _tag("h2", duty.title, id=f"route-{duty.number}"),
        _tag("dl", *(_tag("div", _tag("dt", name), _tag("dd", text)) for name, text in _facts(schedule, duty) if text)),
        _tag("table", _tag("thead", _tag("tr", *headings)), _tag("tbody", *(_row(duty, one) for one in duty.visits))),
        _tag("p", f"{schedule.distances}.", class_="muted source"),
        class_="sheet",
        aria_labelledby=f"route-{duty.number}",
    )


def _facts(schedule: Schedule, duty: Duty) -> Iterator[tuple[str, str]]:
    stops = {
        "ride" if schedule.problem.has_rides else "stop": duty.count("delivery", "pickup"),
        "charge": duty.count("charge"),
        "swap": duty.count("swap"),
    }
    yield "Out", phrases.span(duty.start_min, duty.end_min)
    yield "Distance", f"{duty.figures.km:,.1f} km"
    yield "Work", ", ".join(counted(number, noun) for noun, number in stops.items() if number)
    yield "Load at the depot", phrases.amounts(duty.figures.load)


def _row(duty: Duty, visit: Visit) -> Element:
    stop, location = visit.stop, visit.location
    what = _tag(
        "td",
        _tag("p", _tag("strong", phrases.instruction(duty, visit)), class_="action"),
        _tag("p", _tag("bdi", location.name or location.id), class_="name"),
        *(_tag("p", note, class_="note") for note in _notes(visit) if note),
        _tag("p", _leg(visit), _directions(visit.place), class_="muted way"),
    )
    when = _tag(
        "th",
        _tag("span", phrases.time_of_day(stop.depart_min if stop.kind == "start" else stop.start_min), class_="time"),
        _tag("span", f"Stop {visit.number}", class_="number") if visit.number else None,
        scope="row",
    )
    level = duty.soc_pct(stop.arrive_kwh)
    battery = _tag("td", "" if level is None else f"{level:.0f}%", class_="battery")
    return _tag("tr", when, what, battery if duty.vehicle.has_battery else None, class_=stop.kind)


def _notes(visit: Visit) -> Iterator[str]:
    stop, location = visit.stop, visit.location
    hours = phrases.window(*visit.window)
    if isinstance(location, Request):
        room = phrases.amounts(visit.load) if location.is_ride else ""
        yield _joined(location.name and location.id, room)
        yield hours and f"Window {hours}"
    elif stop.kind in ("charge", "swap"):
        yield hours and f"Open {hours}"
    if stop.kind != "start" and visit.wait_min >= _LEAST_MIN:
        yield f"Arrive {phrases.time_of_day(stop.arrive_min)}, wait {phrases.duration(visit.wait_min)}"
    # The minutes of a charge are rounded up, so a time to leave could contradict them.
    if stop.kind not in ("start", "end", "charge") and visit.work_min >= _LEAST_MIN:
        yield f"Leave {phrases.time_of_day(stop.depart_min)}"
    if any(rider is not location for rider in visit.on_board):
        yield "Then on board: " + "; ".join(rider.name or rider.id for rider in visit.on_board)


def _leg(visit: Visit) -> Element | None:
    if not visit.leg_km and not visit.drive_min:
        return None
    return _tag("span", f"{visit.leg_km:,.1f} km, {phrases.duration(visit.drive_min)} to get here")


def _directions(place: Place) -> Element:
    if place.lat is None or place.lon is None:
        return _tag("span", f"x {place.x:g}, y {place.y:g}")
    point = f"{place.lat:.5f},{place.lon:.5f}"
    return _tag("a", point.replace(",", ", "), href=_DIRECTIONS.format(point), rel="noreferrer", title="Directions")


def _joined(*parts: str) -> str:
    return " · ".join(filter(None, parts))


def _tag(name: str, *content: Element | str | None, **attributes: str) -> Element:
    """An element whose text, if it has any, comes before its children."""
    element = Element(name, {key.rstrip("_").replace("_", "-"): value for key, value in attributes.items()})
    element.text = "".join(part for part in content if isinstance(part, str))
    element.extend(part for part in content if isinstance(part, Element))
    return element


def _html(element: Element) -> str:
    return tostring(element, encoding="unicode", method="html")
