import pytest

from solver.formats import read_files
from tests.solver.tiny import files

STOPS = "id;x;y;load_kg\nA;1,1;2;10\nB;2,2;4;\n"


@pytest.mark.parametrize("last", ["Total;3,3;6;10", "Summe:;;;10"])
def test_a_row_of_sums_is_no_stop(last):
    notices = []
    problem = read_files(files(requests=STOPS + last), on_notice=notices.append)
    assert [request.id for request in problem.requests] == ["A", "B"]
    assert [notice.row for notice in notices if "sums" in notice.message] == [4]


@pytest.mark.parametrize("last", ["Total;3,3;7;10", "C;3,3;6;10"])
def test_a_stop_is_kept_unless_both_its_name_and_its_figures_say_otherwise(last):
    assert len(read_files(files(requests=STOPS + last)).requests) == 3


@pytest.mark.parametrize("label", ["Total", "Summe:", "Grand total"])
def test_a_last_stop_that_is_only_named_like_a_total_gets_a_notice(label):
    notices = []
    read_files(files(requests=f"{STOPS}{label};3,3;7;10"), on_notice=notices.append)
    assert [notice.row for notice in notices if "If it is a total" in notice.remedy] == [4]
