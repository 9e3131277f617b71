import pytest

from solver.formats import Choices, problem_to_tables, read_files
from tests.solver.tiny import faults_of, files

AFDC = """\
Fuel Type Code,Station Name,Status Code,EV Level1 EVSE Num,EV Level2 EVSE Num,EV DC Fast Count,Latitude,Longitude,ID,Access Code
ELEC,"Garage, east",E,,2,,42.35,-71.05,1,public
ELEC,Plaza,E,,6,4,42.45,-71.05,2,public
CNG,Gas,E,,,,42.35,-71.05,3,public
ELEC,Works,E,,2,,42.35,-71.05,4,private
ELEC,Soon,P,,2,,42.35,-71.05,5,public
ELEC,Far,E,,2,,42.60,-71.05,6,public
ELEC,Nowhere,E,,2,,,,7,public
""".encode("utf-8-sig")  # noqa: E501
BNETZA = """\
Ladesäulenregister;;
Betreiber;Straße;Hausnummer;Breitengrad;Längengrad;Anschlussleistung;Art der Ladeeinrichung;Anzahl Ladepunkte;P1 [kW];P2 [kW]
Werke;Ring;1;50,94;6,96;44;Normalladeeinrichtung;2;22;22
Werke;Ring;1;50,94;6,96;22;Normalladeeinrichtung;1;22;
Werke;Markt;2;50,95;6,95;3,5;Normalladeeinrichtung;1;3,5;
Werke;Hafen;3;50,93;6,97;93;Schnellladeeinrichtung;2;43;50
Werke;Tor;4;50,92;6,97;;Schnellladeeinrichtung;1;;
Werke;Fern;5;50,94;6,007;22;Normalladeeinrichtung;1;22;
"""  # noqa: E501
BOSTON = files(sites=None, depots="id,lat,lon\nD,42.3,-71.1\n", requests="id,lat,lon\nA,42.4,-71\n")
COLOGNE = files(sites=None, depots="id,lat,lon\nD,50.9,6.9\n", requests="id,lat,lon\nA,51,7\n")


def read(upload, **keywords):
    notices = []
    sites = read_files(upload, on_notice=notices.append, **keywords).sites
    return [(site.name, site.power_kw, site.plugs) for site in sites], " ".join(notice.message for notice in notices)


def test_the_american_list_gives_its_open_public_chargers_in_the_area_and_says_what_it_assumed():
    sites, said = read(BOSTON | {"stations.csv": AFDC})
    assert sites == [("Garage, east", 7.2, 2), ("Plaza", 50, 4)]
    assert "1 site with Level 2 chargers: 7.2 kW is assumed" in said
    assert "1 for other fuels, 1 private, 1 not in service, 1 without a place, 1 more than 10 km outside" in said


def test_the_margin_and_the_assumed_power_can_be_changed():
    choices = Choices(answers={"area_km": "5", "level2_kw": "11"})
    assert read(BOSTON | {"sites.csv": AFDC}, choices=choices)[0] == [("Garage, east", 11, 2)]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252"])
def test_the_german_list_gives_one_site_for_each_place_and_power(encoding):
    sites, said = read(COLOGNE | {"register.csv": BNETZA.encode(encoding)})
    assert sites == [
        ("Werke, Ring 1", 22, 3),
        ("Werke, Markt 2", 3.5, 1),
        ("Werke, Hafen 3", 50, 2),
        ("Werke, Tor 4", 50, 1),
    ]
    assert "no power for 1 site with DC fast chargers" in said


def test_a_list_is_added_to_ones_own_sites_and_replaces_only_what_it_gave_before():
    own = {"sites.csv": b"id,name,lat,lon,power_kw\nS,Yard,42.3,-71.1,22\n"}
    stored = problem_to_tables(read_files(BOSTON | own | {"list.csv": AFDC}))
    assert [site["name"] for site in stored["sites"]] == ["Yard", "Garage, east", "Plaza"]
    sites, _ = read({"list.csv": AFDC}, base=stored, choices=Choices(answers={"area_km": "1"}))
    assert [name for name, _, _ in sites] == ["Yard", "Garage, east"]


def test_a_list_cannot_be_cut_to_a_plane():
    (fault,) = faults_of(read_files, files() | {"list.csv": AFDC})
    assert (fault.file, fault.remedy) == ("list.csv", "Give them, or leave the list out.")


def test_ids_saved_as_decimals_name_the_same_stations():
    resaved = AFDC.replace(b",1,public", b",1.0,public")
    assert read_files(BOSTON | {"list.csv": resaved}) == read_files(BOSTON | {"list.csv": AFDC})
