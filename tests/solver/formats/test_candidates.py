import pytest

from solver.formats import problem_from_tables, problem_to_tables, read_files
from tests.solver.tiny import faults_of, files, places, with_candidate

CHARGERS = "id,power_kw,daily_cost\nslow,11,5\nfast,50,20\n"


def sites(text):
    return files(chargers=CHARGERS, sites=text)


def test_candidates_and_existing_sites_mix():
    rows = "id,x,y,charger,candidates,build\nA,1,1,fast,,\nB,1,1,,slow | fast,\nC,1,1,,fast,Yes\nD,1,1,,slow,no\n"
    assert [(site.candidates, site.build) for site in read_files(sites(rows)).sites] == [
        ((), None),
        (("slow", "fast"), None),
        (("fast",), True),
        (("slow",), False),
    ]


@pytest.mark.parametrize(
    ("cells", "column", "words"),
    [
        (",,,", "charger", "Neither charger nor power_kw nor candidates"),
        ("fast,,slow,", "charger", "Both charger and candidates"),
        (",22,slow,", "power_kw", "Both power_kw and candidates"),
        (",,slow|fats,", "candidates", 'Did you mean "fast"?'),
        (",,slow|slow,", "candidates", "named twice"),
        (",,slow|,", "candidates", "missing"),
        (',,"slow, fast",', "candidates", 'Write "slow|fast"'),
        (",,slow,maybe", "build", "neither yes nor no"),
        ("fast,,,no\nT,1,1,,,slow,", "build", "only for a site with candidates"),
    ],
)
def test_one_mistake_in_a_site_makes_one_fault_at_its_cell(cells, column, words):
    faults = faults_of(read_files, sites(f"id,x,y,charger,power_kw,candidates,build\nS,1,1,{cells}\n"))
    assert places(faults) == [("sites.csv", 2, column)]
    assert words in str(faults[0])


@pytest.mark.parametrize("cell", ["2021", "yes"])
def test_build_is_ignored_with_a_notice_where_no_site_has_candidates(cell):
    notices = []
    problem = read_files(sites(f"id,x,y,charger,candidates,Build\nS,1,1,fast,,{cell}\n"), on_notice=notices.append)
    assert problem.sites[0].build is None
    assert places(notices) == [("sites.csv", 1, "build")]

    tables = problem_to_tables(problem)
    tables["sites"][0]["build"] = cell
    assert problem_from_tables(tables) == problem


def test_an_ignored_build_column_may_come_twice():
    assert read_files(sites("id,x,y,charger,build,build\nS,1,1,fast,2021,B\n")).sites[0].build is None


def test_a_column_called_build_does_not_make_a_stray_file_the_sites_table():
    scenario = sites("id,x,y,charger\nS,1,1,fast\n")
    assert read_files(scenario | {"firmware.csv": b"id,build\nS,1042\n"}) == read_files(scenario)


def test_a_column_called_built_is_a_slip_only_beside_candidates():
    assert read_files(sites("id,x,y,charger,built\nS,1,1,fast,2021\n")).sites[0].build is None
    (fault,) = faults_of(read_files, sites("id,x,y,candidates,built\nS,1,1,fast,yes\n"))
    assert 'Did you mean "build"?' in fault.remedy


@pytest.mark.parametrize("site", [{"candidates": "dc"}, {"candidates": [["dc"]]}, {"build": "no"}, {"build": 1}])
def test_values_of_the_wrong_type_are_refused_in_python(site):
    assert [fault.column for fault in faults_of(with_candidate, **site)] == list(site)


def test_a_candidate_charger_without_a_daily_cost_gets_a_notice():
    notices = []
    chargers = "id,power_kw,daily_cost\nold,11,\ngift,22,0\nfast,50,\n"
    read_files(files(chargers=chargers, sites="id,x,y,candidates\nS,1,1,gift|fast\n"), on_notice=notices.append)
    assert places(notices) == [("chargers.csv", 4, "daily_cost")]
