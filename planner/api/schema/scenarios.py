"""The shapes of the calls about scenarios and their tables."""

from drf_spectacular.utils import OpenApiParameter

from planner.api.schema.extending import PAGING, call, describe, download
from planner.api.schema.places import DEPOT, REQUEST, SITE
from planner.api.schema.runs import RUN
from planner.api.schema.shapes import (
    FAULT,
    FLAG,
    MOMENT,
    OBJECT,
    TEXT,
    WHOLE,
    by_name,
    each,
    many,
    maybe,
    named,
    page,
    record,
)
from planner.scenarios import api
from planner.scenarios.serializers import (
    CellsSerializer,
    NameSerializer,
    NewNameSerializer,
    NewScenarioSerializer,
    UploadSerializer,
)
from solver.formats import COLUMNS

_EXAMPLE = named("Example", record(**each(TEXT, "slug title description")))
_SCENARIO = named(
    "Scenario",
    record(
        **each(WHOLE, "id revision"),
        **each(TEXT, "name charging"),
        **each(MOMENT, "created_at updated_at"),
        on_globe=FLAG,
        counts=by_name(WHOLE),
        notices=many(FAULT),
        latest_run=maybe(RUN),
    ),
)
_PREVIEW = named(
    "Preview",
    record(
        **each(FLAG, "ready plain on_globe"),
        name=TEXT,
        **each(many(OBJECT), "sheets questions"),
        offered_columns=OBJECT,
        missing=many(TEXT),
        fault_count=WHOLE,
        **each(many(FAULT), "faults notices"),
        points=many(record(**each(TEXT, "table id name"), is_dropoff=FLAG)),
    ),
)
_PLACES = record(
    **each(FLAG, "on_globe has_rides"),
    depots=many(record(key=TEXT, **DEPOT)),
    sites=many(record(key=TEXT, **SITE)),
    requests=many(record(key=TEXT, **REQUEST)),
)
PLACES = named("Places", _PLACES)
_ROW = named("Row", record(key=TEXT, cells=by_name(TEXT)))
TABLE_PAGE = page(_ROW, table=TEXT, **each(many(TEXT), "columns unused_columns"), descriptions=by_name(TEXT))
_FROM_EXAMPLE = record(example=TEXT) | {"properties": each(TEXT, "example name")}

_TABLE = (OpenApiParameter("table", str, "path", enum=list(COLUMNS)),)
SEARCH = OpenApiParameter("search", str, description="Only the rows in which some cell contains this.")

describe(
    api.Examples,
    get=call("List the examples, paged only if asked", {"oneOf": [many(_EXAMPLE), page(_EXAMPLE)]}, parameters=PAGING),
)
describe(api.Template, get=download("Download blank tables", "application/zip"))
describe(
    api.Scenarios,
    get=call("List scenarios, last changed first", page(_SCENARIO), parameters=PAGING),
    post=call("Import files or an example", _SCENARIO, status=201, body=_FROM_EXAMPLE, form=NewScenarioSerializer),
)
describe(
    api.OneScenario,
    get=call("Read a scenario", _SCENARIO),
    patch=call("Rename a scenario", _SCENARIO, body=NameSerializer),
    delete=call("Delete a scenario, with all that was made from it"),
)
describe(api.Uploads, post=call("Replace some of the tables", _SCENARIO, form=UploadSerializer))
describe(api.Previews, post=call("See how files would be imported", _PREVIEW, form=UploadSerializer))
describe(api.UploadPreviews, post=call("See how files would replace tables", _PREVIEW, form=UploadSerializer))
describe(api.Copies, post=call("Copy a scenario", _SCENARIO, status=201, body=NewNameSerializer))
describe(api.Places, get=call("Read the points for a map", PLACES))
describe(
    api.Table,
    get=call("List a table's rows", TABLE_PAGE, parameters=(*_TABLE, SEARCH, *PAGING)),
    post=call("Add a row", _ROW, status=201, body=CellsSerializer, parameters=_TABLE),
)
describe(
    api.TableRow,
    patch=call("Change some cells of a row", _ROW, body=CellsSerializer, parameters=_TABLE),
    delete=call("Delete a row", parameters=_TABLE),
)
