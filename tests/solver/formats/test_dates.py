import datetime
import io

import pytest
from openpyxl import Workbook

from solver.formats import Choices, read_files
from tests.solver.tiny import faults_of, files, places


def windows(*rows, **keywords):
    text = "id,x,y,earliest,latest\n" + "".join(f"{at},1,1,{row}\n" for at, row in enumerate(rows))
    return [(request.earliest, request.latest) for request in read_files(files(requests=text), **keywords).requests]


@pytest.mark.parametrize(
    "row",
    [
        "2025-03-01T22:30,2025-03-02T01:00",
        "2025-03-01 22:30:00,2025-03-02 01:00:00",
        "2025-03-01T22:30:00.000Z,2025-03-02T01:00:00.000Z",
        "2025-03-01T22:30+01:00,2025-03-02T00:00Z",
        "31.03.2025 22:30,01.04.2025 01:00",
        "3/1/2025 10:30 PM,3/2/2025 1:00 AM",
        "01/03/25 22:30,02/03/25 01:00",
    ],
)
def test_date_times_count_from_the_first_midnight(row):
    notices = []
    assert windows(row, on_notice=notices.append) == [(1350, 1500)]
    assert notices[0].message.startswith("Times count from midnight on")


def test_a_week_of_dates_is_asked_about():
    rows = "2025-03-01T08:00,2025-03-01T09:00", "2025-03-04T08:00,2025-03-04T09:00"
    assert places(faults_of(lambda: windows(*rows))) == [("requests.csv", 3, "earliest")]
    assert windows(*rows, choices=Choices(answers={"dates": "drop"})) == [(480, 540), (480, 540)]
    assert windows(*rows, choices=Choices(answers={"dates": "keep"})) == [(480, 540), (4800, 4860)]


def test_a_booking_of_an_earlier_day_is_known_in_advance():
    text = "id,x,y,dropoff_x,dropoff_y,earliest,booked_at\n"
    text += "A,1,1,2,2,2025-03-10T08:00,2025-03-01T12:00\nB,1,1,2,2,2025-03-10T09:00,2025-03-10T07:00\n"
    rides = read_files(files(requests=text)).requests
    assert [(ride.earliest, ride.booked_at) for ride in rides] == [(480, None), (540, 420)]


def test_with_the_dates_left_out_a_booking_of_the_eve_of_its_ride_is_known_in_advance():
    text = "id,x,y,dropoff_x,dropoff_y,earliest,booked_at\nA,1,1,2,2,2025-03-10T08:00,2025-03-10T07:00\n"
    text += "B,1,1,2,2,2025-03-14T09:00,2025-03-13T15:00\nC,1,1,2,2,2025-03-14T10:00,2025-03-14T09:00\n"
    rides = read_files(files(requests=text), choices=Choices(answers={"dates": "drop"})).requests
    assert [(ride.earliest, ride.booked_at) for ride in rides] == [(480, 420), (540, None), (600, 540)]


def workbook_with(latest):
    book, saved = Workbook(), io.BytesIO()
    book.active.append(["id", "x", "y", "latest"])
    book.active.append(["A", 1, 1, latest])
    book.save(saved)
    return files(requests=None) | {"requests.xlsx": saved.getvalue()}


def test_a_workbooks_date_time_is_read_but_a_bare_date_is_not_taken_for_midnight():
    assert read_files(workbook_with(datetime.datetime(2025, 3, 1, 8, 30))).requests[0].latest == 510
    (fault,) = faults_of(read_files, workbook_with(datetime.date(2025, 3, 1)))
    assert "has a date" in fault.message


def test_a_spreadsheets_serial_dates_do_not_pass_for_minutes():
    row = "45717.3333333333,45717.4375"
    assert "2025-03-01 08:00:00" in faults_of(lambda: windows(row))[0].message
    assert windows(row, choices=Choices(answers={"serial_dates": "dates"})) == [(480, 630)]
