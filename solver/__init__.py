"""Route and charging plans for electric fleets. The names in `__all__` are the public API: see docs/python.md."""

from solver.check import check
from solver.editing import move_request, replan
from solver.errors import Fault, InputError, InternalError
from solver.exports import export
from solver.fixed_orders import charge_routes
from solver.formats import read_plan, read_problem, write_plan
from solver.live.day import Day
from solver.live.events import BatteryReport, Cancellation, Delay, NoShow, Recall, SiteOutage, VehicleOutage
from solver.live.nouns import Alert, DayRide, DayVehicle, LogEntry, Offer
from solver.live.simulation import Simulation, simulate
from solver.options import Options
from solver.plan import Booking, Opening, Plan, Route, Stop, Unserved
from solver.problem import Charger, Depot, Leg, Place, Problem, Request, Settings, Site, Vehicle
from solver.progress import Progress
from solver.report import Report, RideReport, RouteReport, SiteReport
from solver.siting.options import StudyOptions
from solver.siting.results import Study, StudyCase, StudyShare, StudySite
from solver.siting.studying import study
from solver.solving import solve

__all__ = [
    "Alert",
    "BatteryReport",
    "Booking",
    "Cancellation",
    "Charger",
    "Day",
    "DayRide",
    "DayVehicle",
    "Delay",
    "Depot",
    "Fault",
    "InputError",
    "InternalError",
    "Leg",
    "LogEntry",
    "NoShow",
    "Offer",
    "Opening",
    "Options",
    "Place",
    "Plan",
    "Problem",
    "Progress",
    "Recall",
    "Report",
    "Request",
    "RideReport",
    "Route",
    "RouteReport",
    "Settings",
    "Simulation",
    "Site",
    "SiteOutage",
    "SiteReport",
    "Stop",
    "Study",
    "StudyCase",
    "StudyOptions",
    "StudyShare",
    "StudySite",
    "Unserved",
    "Vehicle",
    "VehicleOutage",
    "charge_routes",
    "check",
    "export",
    "move_request",
    "read_plan",
    "read_problem",
    "replan",
    "simulate",
    "solve",
    "study",
    "write_plan",
]
