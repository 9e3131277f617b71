"""The calls that give plans and scenarios as files."""

from drf_spectacular.utils import OpenApiParameter

from planner.api.schema.extending import describe, download
from planner.exports import api

_ROUTE = OpenApiParameter("route", int, description="Only the sheet of this route, from 1.")

# One view serves several routes, each with a format of its own.
describe(api.PlanExport, get=download("Download the plan in the format that the path names", "*/*"))
describe(api.ScenarioExport, get=download("Download the tables in the format that the path names", "*/*"))
describe(api.Sheets, get=download("Download the drivers' sheets", "text/html", parameters=[_ROUTE]))
