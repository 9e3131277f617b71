"""Route and charging plans for electric fleets. The names in `__all__` are the public API: see docs/python.md."""

from solver.check import check
from solver.errors import Fault, InputError, InternalError
from solver.fixed_orders import charge_routes
from solver.formats import read_plan, read_problem, write_plan
from solver.options import Options
from solver.plan import Opening, Plan, Route, Stop, Unserved
from solver.problem import Charger, Depot, Leg, Place, Problem, Request, Settings, Site, Vehicle
from solver.progress import Progress
from solver.report import Report, RideReport, RouteReport, SiteReport
from solver.siting.options import StudyOptions
from solver.siting.results import Study, StudyCase, StudyShare, StudySite
from solver.siting.studying import study
from solver.solving import solve

__all__ = [
    "Charger",
    "Depot",
    "Fault",
    "InputError",
    "InternalError",
    "Leg",
    "Opening",
    "Options",
    "Place",
    "Plan",
    "Problem",
    "Progress",
    "Report",
    "Request",
    "RideReport",
    "Route",
    "RouteReport",
    "Settings",
    "Site",
    "SiteReport",
    "Stop",
    "Study",
    "StudyCase",
    "StudyOptions",
    "StudyShare",
    "StudySite",
    "Unserved",
    "Vehicle",
    "charge_routes",
    "check",
    "read_plan",
    "read_problem",
    "solve",
    "study",
    "write_plan",
]
