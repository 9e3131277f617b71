"""The OpenAPI schema is valid, whole, and true to what a real server answers."""

import re

import jsonschema
import pytest
from django.core.management import call_command
from django.urls import path
from drf_spectacular.validation import validate_schema

from planner.api.schema.generator import Generator
from planner.api.views import View
from tests.planner.caller import PASSWORD, Caller
from tests.planner.dispatch import line
from tests.planner.rivals import ROUTES
from tests.planner.simulations.samples import RIDES, SMALL
from tests.solver.siting.valley import csv_files, valley

JSON = "application/json"


@pytest.fixture(scope="module")
def schema():
    return Generator().get_schema(public=True)


def check(schema, answer, route, method="get", status="200"):
    shape = schema["paths"][route][method]["responses"][status]["content"][JSON]["schema"]
    jsonschema.validate(answer, shape | {"components": schema["components"]})


def test_the_served_schema_is_valid_and_lists_every_route(owner):
    served = owner.get("/api/v1/schema/").json()
    validate_schema(served)
    wanted = {"/" + re.sub("<.*?>", "{}", one) for one in ROUTES if "api/v1/" in one}
    assert {re.sub("{.*?}", "{}", route) for route in served["paths"]} == wanted


def test_the_schema_is_made_without_a_warning(tmp_path):
    call_command("spectacular", "--fail-on-warn", "--file", tmp_path / "schema.yaml")
    assert "/api/v1/scenarios/" in (tmp_path / "schema.yaml").read_text(encoding="utf-8")


def test_a_plain_view_gets_its_summary_parameters_and_errors():
    class Plain(View):
        def post(self, request, pk):
            """Do a thing.

            It takes a while.
            """

    generator = Generator(patterns=[path("api/v1/things/<int:pk>/", Plain.as_view())])
    operation = generator.get_schema(public=True)["paths"]["/api/v1/things/{id}/"]["post"]
    assert (operation["summary"], operation["description"]) == ("Do a thing", "It takes a while.")
    assert [(one["name"], one["schema"]["type"]) for one in operation["parameters"]] == [("id", "integer")]
    assert set(operation["responses"]) == {"2XX", "400", "401", "403", "404", "default"}


def test_errors_have_the_shapes_of_the_schema(schema, owner):
    check(schema, owner.post("/api/v1/tokens/").json(), "/api/v1/tokens/", "post", "400")
    check(schema, owner.get("/api/v1/runs/9/").json(), "/api/v1/runs/{id}/", "get", "404")


def test_all_that_a_real_server_answers_has_the_shape_of_the_schema(schema, start_server, tmp_path):
    server = start_server(tmp_path)
    caller = Caller(server).create_account(server.setup_link)
    day = line.start(caller)
    for call, body, status in (
        ("offers", line.RIDE, 200),
        ("bookings", line.RIDE, 201),
        ("offers", line.RIDE, 200),
        ("events", {"kind": "delay", "vehicle": "bus", "minutes": 200}, 201),
    ):
        found, answer = line.until_ready(lambda: line.send(caller, f"{day}{call}/", body, key=call))  # noqa: B023
        assert found == status, answer
        check(schema, answer, f"/api/v1/days/{{id}}/{call}/", "post", str(status))
    for files, kind, options in ((csv_files(valley()), "studies", {"iterations": 5}), (RIDES, "comparisons", SMALL)):
        scenario = caller.get(caller.solve(files, time_limit_s=0.1))["scenario"]
        caller.wait_for(f"{kind}/{caller.post(f'scenarios/{scenario}/{kind}/', **options)['id']}/", "finished_at")
    check(schema, caller.post("tokens/", name="ERP"), "/api/v1/tokens/", "post", "201")
    check(schema, caller.post("team/invitations/", role="viewer"), "/api/v1/team/invitations/", "post", "201")
    spare = caller.solve(line.FILES | {"vehicles.csv": "id,depot,count,capacity_seat\nbus,D,2,1\n"}, time_limit_s=0.1)
    caller.wait_for(spare, "finished_at")
    check(schema, caller.post(spare + "moves/", request="ann", vehicle="bus"), "/api/v1/runs/{id}/moves/", "post")
    check(schema, caller.post("runs/1/replan/", time_limit_s=0.1), "/api/v1/runs/{id}/replan/", "post", "201")
    invited = caller.post("scenarios/2/participants/", company="Ash")
    check(schema, invited, "/api/v1/scenarios/{id}/participants/", "post", "201")
    guest = Caller(server).submit(invited["link"], username="guest", password1=PASSWORD, password2=PASSWORD)
    check(schema, guest.post("joint/1/adopt/"), "/api/v1/joint/{id}/adopt/", "post")

    for route, calls in schema["paths"].items():
        if JSON not in calls.get("get", {}).get("responses", {}).get("200", {}).get("content", {}):
            continue
        # The first scenario and run are of rides, and the second of deliveries.
        for number in (1, 2) if re.search("(scenarios|runs)/{", route) else (1,):
            url = route.removeprefix("/api/v1/").format(id=number, table="sites" if "/joint/" in route else "requests")
            check(
                schema,
                (guest if "/joint/" in route else caller).get(url + "?with=1" if url.endswith("/compare/") else url),
                route,
            )
