"""Three rival teams in one joint scenario, with one thing of every kind, and the URLs of all those things.

Ash hosts the valley of tests/solver/siting/valley.py. Birch joins as a company of its tables, and Cedar as a new one.
Each team writes its `secrets` into every row, and all use the id `same`.
"""

import re
from itertools import product

from django.urls import URLResolver, get_resolver

from planner.accounts.models import Invitation, Membership, Token
from planner.dispatch import kernels
from planner.dispatch.models import LiveDay
from planner.runs.execution import execute
from planner.runs.models import Run
from planner.runs.rides_compiler import ONE_RIDE
from planner.scenarios.models import Request, Scenario
from planner.sharing.models import Participant
from planner.simulations.execution import execute as compare
from planner.simulations.models import Comparison
from planner.siting.execution import execute as take_step
from planner.siting.models import Step, Study
from solver.formats import COLUMNS
from solver.solving import compile_kernels
from tests.planner.conftest import invite, signed_in
from tests.planner.dispatch import line
from tests.planner.samples import uploads
from tests.planner.simulations.samples import SMALL
from tests.solver.siting.valley import csv_files, valley

SHARED = {name: csv_files(valley())[name] for name in ("sites.csv", "chargers.csv", "settings.csv")}
_PLACES = {"Ash": (40, "0.012347"), "Birch": (40, "0.023459"), "Cedar": (-40, "0.034571")}

KINDS = {
    "scenarios": Scenario,
    "runs": Run,
    "studies": Study,
    "days": LiveDay,
    "comparisons": Comparison,
    "members": Membership,
    "invitations": Invitation,
    "tokens": Token,
    "joint": Participant,
    "participants": Participant,
}
"""What the number after each word of a route stands for. A route with a new word fails until it is added here."""


def routes(patterns, prefix=""):
    for entry in patterns:
        route = prefix + str(entry.pattern)
        yield from routes(entry.url_patterns, route) if isinstance(entry, URLResolver) else [route]


ROUTES = list(routes(get_resolver().url_patterns))
PUBLIC = {
    "accounts/login/",
    "accounts/logout/",
    "accounts/setup/<slug:token>/",
    "accounts/join/<slug:token>/",
    "joint/join/<slug:token>/",
    "api/",
}


def urls(route):
    """The route filled in with everything in the database, each time with the first thing that it names, if any."""
    parts = route.replace("<slug:table>/<slug:key>", "requests/<slug:key>").split("/")
    choices = [_choices(before, part) for before, part in zip(["", *parts], parts, strict=False)]
    for chosen in product(*choices):
        things = [one for one in chosen if not isinstance(one, str)]
        yield "/" + "/".join(one if isinstance(one, str) else str(one.pk) for one in chosen), next(iter(things), None)


def _choices(before, part):
    if not part.startswith("<"):
        return [part]
    if part.startswith("<int:"):
        return list(KINDS[before].objects.order_by("pk"))
    keys = [str(pk) for pk in Request.objects.filter(code="same").values_list("pk", flat=True)]
    return {"table": list(COLUMNS), "key": keys, "token": ["unknown"]}[re.fullmatch(r"<\w+:(\w+)>", part)[1]]


def things_of(client):
    """Worked out from the rows, and not by the rules that are under test."""
    member = client.user.memberships.get()
    things = {member, *member.invitations.all(), *member.tokens.all(), *member.team.participations.all()}
    for one in member.team.scenarios.all():
        things |= {one, *one.runs.all(), *one.studies.all(), *one.days.all(), *one.comparisons.all()}
    return things


def secrets(company):
    return [f"{company.lower()}secret", _PLACES[company][1]]


def own_files(company, label=None, size=1):
    """One customer, 40 km away, and `size` that are out of reach. `label` is what the company column says."""
    (word, y), x, label = secrets(company), _PLACES[company][0], company if label is None else label
    lost = "".join(f"{word}{n},{word},900,{y},{label}\n" for n in range(size))
    return {
        "depots.csv": f"id,name,x,y,company\n{word},{word},0,{y},{label}\n",
        "vehicles.csv": "id,name,depot,battery_kwh,consumption_kwh_per_km,cost_per_km,cost_per_hour\n"
        f"{word},{word},{word},50,1,1,6\n",
        "requests.csv": f"id,name,x,y,company\nsame,{word},{x},{y},{label}\n{lost}",
        "travel.csv": f"from,to,km,minutes\n{word},same,40,40\n",
    }


def post(client, path, body=None, status=201):
    response = client.post(f"/api/v1/{path}", body, format="multipart" if "files" in (body or {}) else "json")
    assert response.status_code == status, response.json()
    return response.json()


def imported(client, files, name="Valley"):
    return post(client, "scenarios/", {"name": name, "files": uploads(files)})["id"]


def join(host, scenario, company, guest):
    """Gives the guest's view of the joint scenario."""
    invited = post(host, f"scenarios/{scenario}/participants/", {"company": company})
    assert guest.post(invited["link"]).url == f"/joint/{invited['id']}/"
    return guest.get(f"/api/v1/joint/{invited['id']}/").json()


def work():
    while step := Step.objects.filter(status="queued").first():
        take_step(step.pk, "worker")


def studied(host, scenario, **options):
    """Gives the id of a study that has ended."""
    study = post(host, f"scenarios/{scenario}/studies/", {"iterations": 20} | options)["id"]
    work()
    return study


class Rivals:
    def __init__(self, size=1):
        self.size = size
        self.teams = {company: signed_in(f"{company}-{size}") for company in _PLACES}
        self.ash, self.birch, self.cedar = self.teams.values()
        files = own_files("Ash", size=size)
        files["depots.csv"] += "yard,,0,0,Birch\n"
        files["vehicles.csv"] += "van,,yard,50,1,1,6\n"
        files["requests.csv"] += "known,,30,0,Birch\n"
        self.scenario = imported(self.ash, SHARED | files)
        self.own = {"Ash": self.scenario}

        self.joint = join(self.ash, self.scenario, "Birch", self.birch)
        self.own["Birch"] = self.joint["own_scenario"]
        birchs = {"files": uploads(own_files("Birch", size=size))}
        post(self.birch, f"scenarios/{self.own['Birch']}/uploads/", birchs, 200)

        self.own["Cedar"] = imported(self.cedar, own_files("Cedar", label=""), name=secrets("Cedar")[0])
        place = join(self.ash, self.scenario, "Cedar", self.cedar)["id"]
        self.cedar.patch(f"/api/v1/joint/{place}/", {"own_scenario": self.own["Cedar"]}, format="json")

    def study(self):
        return studied(self.ash, self.scenario)

    def add_everything(self):
        """Beside the joint study, Ash and Birch each get a live day, a comparison, an invitation and a token."""
        self.study()
        compile_kernels(ONE_RIDE)
        kernels.require(patience_s=600)
        for company in ("Ash", "Birch"):
            team, word = self.teams[company], secrets(company)[0]
            rides = "".join(f"{word}{n},{word},10,0,20,0,{9 + n}:00,{9 + n}:05,1\n" for n in range(self.size))
            heading = line.FILES["requests.csv"].partition("\n")[0]
            scenario = imported(team, line.FILES | {"requests.csv": f"{heading}\n{rides}"}, name=word)
            run = post(team, f"scenarios/{scenario}/runs/")
            Run.objects.filter(pk=run["id"]).update(options=run["options"] | {"iterations": 20})
            execute(run["id"], "worker")
            post(team, f"runs/{run['id']}/days/", line.PAUSED)
            compare(post(team, f"scenarios/{scenario}/comparisons/", SMALL | {"seeds": self.size})["id"], "worker")
            invite(team, note=word)
            post(team, "tokens/", {"name": word})
        return self
