"""axe finds nothing serious on any screen, light or dark. For a new screen or dialog, add a line to `SCREENS`."""

from typing import NamedTuple

import pytest

from tests.browser.steps import choose_files
from tests.conftest import ROOT
from tests.planner.caller import PASSWORD, Caller
from tests.planner.dispatch import line
from tests.planner.samples import FILES
from tests.planner.simulations.samples import RIDES, SMALL
from tests.solver.siting.valley import csv_files, valley

AXE = ROOT / "node_modules/axe-core/axe.min.js"
FINDINGS = """async () => {
  for (const motion of document.getAnimations()) if (motion instanceof CSSTransition) motion.finish();
  const { violations } = await axe.run({ resultTypes: ["violations"], preload: false });
  return violations
    .filter(({ impact }) => ["serious", "critical"].includes(impact))
    .flatMap(({ id, nodes }) => nodes.map(node => `${id} at ${node.target}: ${node.failureSummary}`));
}"""


class Screen(NamedTuple):
    path: str
    """With the names of `things` in braces."""
    ready: str
    """A selector that is visible once all is drawn."""
    clicks: tuple[str, ...] = ()
    files: dict[str, str] | None = None
    signed_in: bool = True


SCREENS = {
    "sign in": Screen("/accounts/login/", "form", signed_in=False),
    "join": Screen("{invitation}", "form", signed_in=False),
    "password": Screen("/accounts/password/", "main form"),
    "team": Screen("/accounts/team/", "#invitations li"),
    "account menu": Screen("/accounts/team/", ".account-menu", (".account summary",)),
    "invite": Screen("/accounts/team/", "dialog", ("#invite",)),
    "invitation link": Screen("/accounts/team/", "dialog.wide", ("#invite", "text=Make link")),
    "tokens": Screen("/accounts/tokens/", "#tokens li"),
    "API reference": Screen("/accounts/api-reference/", ".responses-table", ("text=Rename your team",)),
    "scenarios": Screen("/", ".scenario"),
    "import preview": Screen("/", "#upload select", files={"stops.csv": "Name;Breitengrad;lng\nMill;52,5;13,4\n"}),
    "import faults": Screen("/", ".faults", files=FILES | {"requests.csv": "id,x,y\nA,far,0\n"}),
    "scenario": Screen("/{scenario}", "#grid tbody input"),
    "replace tables": Screen("/{scenario}", "#upload-dialog", ("#grid tbody input", "#replace")),
    "plan": Screen("/{run}", ".stop", (".route-head",)),
    "plan of rides": Screen("/{rides_run}", ".passenger-name", ("[data-side=passengers]",)),
    "re-plan": Screen("/{run}", "dialog[open]", ("#replan",)),
    "two runs": Screen("/{run}compare/", "#differences tbody tr"),
    "drivers' sheets": Screen("/{run}sheets/", "#print"),
    "siting report": Screen("/{study}", "#sensitivity tbody tr"),
    "share": Screen("/{shared}sharing/", "#participants li"),
    "invite a company": Screen("/{shared}sharing/", "dialog", ("#participants li", "#invite")),
    "shared scenario": Screen("/{shared}", "#grid tbody input"),
    "join as a company": Screen("{company_link}", "form", signed_in=False),
    "joint scenario": Screen("/{joint}", "#studies li", ("#own p", "[data-table=settings] td")),
    "choose data": Screen("/{joint}", "dialog", ("[data-table=settings] td", "#choose")),
    "guest's report": Screen("/{joint_study}", "#sensitivity tbody tr"),
    "live board": Screen("/{day}", "#booking-fields:enabled"),
    "live board's rides": Screen("/{day}", ".ride-name", ("#booking-fields:enabled input", "[data-side=rides]")),
    "new comparison": Screen("/{rides}comparisons/", "#estimate"),
    "comparison": Screen("/{comparison}", ".mark"),
}


@pytest.fixture(scope="module")
def axe():
    if not AXE.exists():
        pytest.skip("axe is not installed: run `make install-axe`, which needs Node.js.")
    return AXE.read_text(encoding="utf-8")


def joint_things(caller, shared):
    """Another team joins the caller's scenario, and hosts the copy that it gets, with the caller as its guest."""

    def invite(host, scenario, company):
        return host.post(scenario + "participants/", company=company)

    account = {"username": "other-host", "password1": PASSWORD, "password2": PASSWORD}
    other = Caller(caller).submit(invite(caller, shared, "Ash")["link"], **account)
    hosted = f"scenarios/{other.get('joint/')['results'][0]['own_scenario']}/"
    place = invite(other, hosted, "Ash")
    caller.submit(place["link"], join="")
    study = f"studies/{other.post(hosted + 'studies/', iterations=20)['id']}/"
    other.wait_for(study, "finished_at")
    link = invite(caller, shared, "Birch")["link"]
    return {"joint": f"joint/{place['id']}/", "joint_study": study, "company_link": link}


@pytest.fixture(scope="module")
def things(caller):
    """The paths of one thing of each kind."""

    def solved(files):
        run = caller.solve(files, time_limit_s=0.2)
        return f"scenarios/{caller.wait_for(run, 'finished_at')['scenario']}/", run

    def finished(scenario, kind, **options):
        path = f"{kind}/{caller.post(f'{scenario}{kind}/', **options)['id']}/"
        caller.wait_for(path, "finished_at")
        return path

    scenario, run = solved(FILES)
    finished(scenario, "runs", time_limit_s=0.2)
    rides, rides_run = solved(RIDES)
    caller.post("tokens/", name="ERP")
    shared = solved(csv_files(valley()))[0]
    return {
        **joint_things(caller, shared),
        "shared": shared,
        "scenario": scenario,
        "run": run,
        "rides": rides,
        "rides_run": rides_run,
        "study": finished(solved(csv_files(valley()))[0], "studies", iterations=20),
        "comparison": finished(rides, "comparisons", **SMALL),
        "day": line.start(caller),
        "invitation": caller.post("team/invitations/", role="viewer")["link"],
    }


@pytest.mark.parametrize("name", SCREENS)
def test_axe_finds_nothing_serious(name, axe, things, page):
    screen = SCREENS[name]
    if not screen.signed_in:
        page.context.clear_cookies()
    page.goto(screen.path.format(**things))
    if screen.files:
        choose_files(page, screen.files)
    for selector in screen.clicks:
        page.locator(selector).first.click()
    page.locator(screen.ready).first.wait_for()
    page.evaluate(axe)

    findings = []
    for scheme in ("light", "dark"):
        page.emulate_media(color_scheme=scheme)
        page.evaluate("() => new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
        findings += [f"{scheme}: {finding}" for finding in page.evaluate(FINDINGS)]
    assert not findings, "\n".join(findings)
