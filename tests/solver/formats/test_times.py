import pytest

from solver.formats import read_files
from tests.solver.tiny import faults_of, files, places


def timed(earliest, latest="", unit="", **tables):
    requests = f"id,x,y,earliest,latest\nA,1,1,{earliest},{latest}\n"
    return files(requests=requests, settings=f"key,value\ntime_unit,{unit}\n", **tables)


def window(*args, **kwargs):
    (request,) = read_files(timed(*args, **kwargs)).requests
    return request.earliest, request.latest


@pytest.mark.parametrize(
    ("text", "minutes"),
    [
        ("08:30", 510),
        ("8:30", 510),
        ("08:30:30", 510.5),
        ("33:30", 2010),
        ("08.30", 510),
        ("510", 510),
        ("510.25", 510.25),
        ("0", 0),
        ("8:30 PM", 1230),
        ("12:15 am", 15),
        ("12 pm", 720),
    ],
)
def test_a_time_is_minutes_after_midnight(text, minutes):
    assert window(text)[0] == minutes


@pytest.mark.parametrize("text", ["8:60", "08.75", "0830", "13:00 PM", "noon", "2025-03-01", "2025-02-30 08:30", "-30"])
def test_what_is_no_sure_time_is_refused(text):
    assert places(faults_of(read_files, timed(text))) == [("requests.csv", 2, "earliest")]


def test_small_bare_times_get_one_question_and_no_guess():
    (fault,) = faults_of(read_files, timed("08:00", "17", depots="id,x,y,closes\nD,0,0,18\n"))
    assert "time_unit" in fault.remedy


def test_the_time_unit_settles_bare_times_and_leaves_clock_times_alone():
    assert window("8.5", "17:00", "hours") == (510, 1020)
    assert window("8.5", "17", "Minutes") == (8.5, 17)


def test_one_bare_time_above_24_shows_that_all_are_minutes():
    assert window("8", "17", depots="id,x,y,closes\nD,0,0,600\n") == (8, 17)


def test_a_dotted_clock_time_shows_that_its_like_are_clock_times_too():
    assert window("08.30", "10.45") == (510, 645)
    assert window("10.30", "12.00", depots="id,x,y,opens\nD,0,0,06.30\n") == (630, 720)


def test_a_faulty_time_unit_is_the_only_fault():
    assert places(faults_of(read_files, timed("8", "17", "days"))) == [("settings.csv", 2, "value")]


def test_a_duration_may_be_a_time_only_with_all_three_parts():
    assert read_files(files(requests="id,x,y,service_min\nA,1,1,0:07:30\n")).requests[0].service_min == 7.5
    (fault,) = faults_of(read_files, files(requests="id,x,y,service_min\nA,1,1,7:30\n"))
    assert "minutes and seconds" in fault.message
