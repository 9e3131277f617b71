import io
import math
import random
import zipfile
from contextlib import suppress

import pytest

from solver import Charger, Depot, InputError, Place, Problem, Request, Settings, Site, Vehicle, read_problem
from solver.formats import problem_from_tables, problem_to_tables, read_files
from tests.solver.tiny import faults_of, files, problem, write_folder

INSTANCE = """\
<?xml version="1.0" encoding="UTF-8"?>
<instance>
  <info><dataset>Made up</dataset><name>line</name></info>
  <network>
    <nodes>
      <node id="0" type="0"><cx>0</cx><cy>-1.5</cy></node>
      <node id="1" type="1"><cx>40</cx><cy>0</cy></node>
      <node id="2" type="2"><cx>30</cx><cy>0</cy><custom><cs_type>fast</cs_type></custom></node>
    </nodes>
    <euclidean/><decimals>14</decimals>
  </network>
  <fleet>
    <vehicle_profile type="0">
      <departure_node>0</departure_node><arrival_node>0</arrival_node>
      <max_travel_time>8</max_travel_time><speed_factor>50</speed_factor>
      <custom>
        <consumption_rate>200</consumption_rate><battery_capacity>12000</battery_capacity>
        <charging_functions>
          <function cs_type="fast">
            <breakpoint><battery_level>0</battery_level><charging_time>0.0</charging_time></breakpoint>
            <breakpoint><battery_level>9000</battery_level><charging_time>0.25</charging_time></breakpoint>
            <breakpoint><battery_level>12000</battery_level><charging_time>0.75</charging_time></breakpoint>
          </function>
        </charging_functions>
      </custom>
    </vehicle_profile>
  </fleet>
  <requests>
    <request id="7" node="1"><service_time>0.5</service_time></request>
  </requests>
</instance>
"""
MEANING = Problem(
    depots=[Depot(id="0", place=Place(x=0, y=-1.5))],
    vehicles=[
        Vehicle(
            id="ev",
            depot="0",
            count=math.inf,
            max_duration_min=480,
            battery_kwh=12,
            consumption_kwh_per_km=0.2,
            cost_per_hour=1,
        )
    ],
    # 9 kWh in a quarter of an hour, then 3 kWh in half an hour.
    chargers=[Charger(id="fast", curve=[(75, 36), (100, 6)])],
    sites=[Site(id="2", place=Place(x=30, y=0), charger="fast")],
    requests=[Request(id="1", place=Place(x=40, y=0), service_min=30)],
    settings=Settings(speed_kmh=50, price_service=False),
)


def read(text, encoding="utf-8"):
    return read_files({"any name": text.encode(encoding)})


def test_an_instance_is_an_ordinary_problem_that_its_tables_keep():
    assert read(INSTANCE) == MEANING
    assert problem_from_tables(problem_to_tables(read(INSTANCE))) == MEANING


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (INSTANCE.replace("\n", "\r\n").replace("UTF-8", "UTF-16"), "utf-16"),
        (INSTANCE, "utf-8-sig"),
        (INSTANCE.replace("UTF-8", "ISO-8859-1").replace("Made up", "Guéret"), "latin-1"),
        (INSTANCE.replace("UTF-8", "windows-1251").replace("Made up", "Пример"), "cp1251"),
        ("\n\n" + INSTANCE, "utf-8"),
        (INSTANCE.partition("\n")[2], "utf-8"),
        (INSTANCE.replace(">40<", "> <!-- east -->4<![CDATA[0]]>\n<"), "utf-8"),
        (INSTANCE.replace("<instance>", '<instance xmlns="urn:vrp" xsi:schemaLocation="vrp.xsd">'), "utf-8"),
    ],
    ids=["UTF-16", "mark", "Latin-1", "Cyrillic", "blank lines", "no declaration", "comment", "namespace"],
)
def test_how_the_xml_is_written_does_not_matter(text, encoding):
    assert read(text, encoding) == MEANING


def test_a_stated_number_of_vehicles_is_a_limit():
    assert read(INSTANCE.replace('profile type="0"', 'profile number="3"')).vehicles[0].count == 3


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("<cx>40</cx>", "", 7, "<node> has no <cx>"),
        ("<cx>40</cx>", "<cx>40</cx><cx>41</cx>", 7, "a second <cx>"),
        ("<cx>40</cx>", "<cx>40,5</cx>", 7, '<cx> is "40,5"'),
        ("<cx>40</cx>", "<cx>40</cy>", 7, "not well formed"),
        ("<cx>40</cx>", "<cx>1e13</cx>", 7, 'column "cx": 1e+13 is too large'),
        ('id="2" ', "", 8, 'no attribute "id"'),
        ('id="2"', 'id="1"', 8, "An earlier node"),
        ('type="2"', 'type="3"', 8, "not a type of node"),
        ("<cs_type>fast</cs_type>", "", 8, "has no <cs_type>"),
        (">fast<", ">fats<", 8, 'Did you mean "fast"?'),
        ('"0" type="0"', '"0" type="2"', 4, "No node is a depot"),
        ("-1.5</cy>", "0</cy><custom><cs_type>fast</cs_type></custom>", 6, "is not a charging station"),
        ("<arrival_node>0", "<arrival_node>2", 14, "not the depot"),
        (">200<", "><", 17, "<consumption_rate> is empty"),
        (">0.0<", ">0.1<", 19, "first breakpoint"),
        (">0.75<", ">0.25<", 19, "does not rise"),
        ("capacity>12000", "capacity>13000", 19, "the battery holds 13000"),
        (">0.5<", ">-0.5<", 29, "not below 0"),
        ("service_time", "service_tme", 29, "Did you mean <service_time>?"),
        ('node="1"', 'node="2"', 7, "has no <request>"),
    ],
)
def test_a_missing_or_wrong_element_is_named_with_its_line(old, new, line, words):
    fault = faults_of(read, INSTANCE.replace(old, new))[0]
    assert (fault.file, fault.row) == ("any name", line)
    assert words in str(fault)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("</request>", "<tw><start>1</start><end>2</end></tw></request>"),
        ("</request>", "<quantity>3</quantity></request>"),
        ("</requests>", '<request id="8" node="1"/></requests>'),
        ("</nodes>", '</nodes><links><link tail="0" head="1"/></links>'),
        ("</nodes>", '<node id="9" type="0"><cx>1</cx><cy>1</cy></node></nodes>'),
        ('id="1"', 'id="1" trailer="false"'),
        (">14<", ">0<"),
        ("</vehicle_profile>", "<capacity>5</capacity></vehicle_profile>"),
        ("</instance>", "<drivers/></instance>"),
    ],
)
def test_a_feature_that_would_be_dropped_is_refused(old, new):
    (fault,) = faults_of(read, INSTANCE.replace(old, new))
    assert "This version cannot plan" in fault.message


def test_entities_are_refused_and_no_other_file_is_read(tmp_path):
    (other := tmp_path / "other.txt").write_text("40")
    for definition in ('"40"', f'SYSTEM "{other.as_uri()}"'):
        text = INSTANCE.replace("<instance>", f"<!DOCTYPE instance [<!ENTITY east {definition}>]><instance>")
        (fault,) = faults_of(read, text.replace(">40<", ">&east;<"))
        assert "entities" in fault.message


def test_it_is_found_alone_in_a_folder_or_zip_but_left_alone_beside_tables(tmp_path):
    (tmp_path / "line.xml").write_text(INSTANCE)
    assert read_problem(tmp_path) == MEANING
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("line.xml", INSTANCE)
    assert read_files({"line.zip": content.getvalue()}) == MEANING
    assert read_problem(write_folder(tmp_path)) == problem()


def test_it_cannot_be_mixed_with_tables():
    (fault,) = faults_of(read_files, files() | {"line.xml": INSTANCE.encode()})
    assert "a whole problem" in fault.message


def test_a_damaged_instance_gives_a_problem_or_an_input_error():
    draw, lines = random.Random(1), INSTANCE.splitlines(keepends=True)
    damaged = ["".join(lines[:at] + lines[at + 1 :]) for at in range(len(lines))]
    for at in (at for at, character in enumerate(INSTANCE) if character.isdigit()):
        damaged.append(INSTANCE[:at] + draw.choice(["", "0", "-", "1e308", "nan", "e-320", "<"]) + INSTANCE[at + 1 :])
    problems = []
    for text in damaged:
        with suppress(InputError):
            problems.append(read(text))
    assert 0 < len(problems) < len(damaged) / 2
