import pytest

from solver import Place, Request
from solver.formats import read_files
from tests.solver.tiny import faults_of, files, places

CLEAN = "id,name,x,y,service_min,load_kg\n007,Café Süd,1.5,-2,5,1200\n"
EXPECTED = Request(id="007", name="Café Süd", place=Place(x=1.5, y=-2), service_min=5, load={"kg": 1200})


def read(requests):
    notices = []
    return read_files(files(requests=requests), on_notice=notices.append).requests, notices


SAVED = {
    **{name: CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")},
    "windows line ends": CLEAN.replace("\n", "\r\n"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "semicolons": CLEAN.replace(",", ";").replace(".", ","),
    "delimiter hint": "sep=;\n" + CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "stray spaces": CLEAN.replace(",", " , "),
    "no-break space": CLEAN.replace(" ", "\xa0"),
    "decomposed accent": CLEAN.replace("é", "e\u0301"),
    "title": "Stops; Monday, by name\n\n" + CLEAN,
    "empty rows": "\n,,,\n" + CLEAN.replace("\n", "\n,,,,,\n\n"),
    "trailing delimiters": CLEAN.replace("\n", ",,\n"),
    "header on every page": CLEAN + CLEAN.split("\n")[0],
    "headings in prose": CLEAN.replace("id,name,x,y,service_min,load_kg", "ID,Name,X,Y,Service (min),loadKg"),
    "grouped thousands": CLEAN.replace("1200", '"1,200"'),
    "grouped with decimals": CLEAN.replace(",", ";").replace("1200", "1.200,00"),
    "typeset minus": CLEAN.replace("-", "\u2212"),
    "the column's own unit": CLEAN.replace(",5,1200", ",5 min,1 200 kg"),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_file_reads_the_same_however_it_was_saved(form):
    assert read(SAVED[form])[0] == (EXPECTED,)


def test_a_code_page_is_named_in_a_notice_with_a_sample():
    (notice,) = read(CLEAN.encode("cp1252"))[1]
    assert 'cp1252, which gives "Café Süd"' in notice.message


def test_another_code_page_is_read_when_there_is_enough_text_to_tell():
    names = ["Пекарня на улице Ленина", "Продуктовый магазин около вокзала", "Центральная городская аптека"]
    text = "id,name,x,y\n" + "".join(f"{at},{name},1,1\n" for at, name in enumerate(names))
    assert [request.name for request in read(text.encode("cp1251"))[0]] == names


def test_a_code_page_is_not_guessed_from_one_word():
    (fault,) = faults_of(read, "id,name,x,y\nA,Дом,1,1\n".encode("cp1251"))
    assert "UTF-8" in fault.remedy


def test_a_stray_byte_in_utf8_is_named_by_its_line():
    assert places(faults_of(read, CLEAN.encode() + b"B,\xff,1,1,,\n")) == [("requests.csv", 3, "")]


@pytest.mark.parametrize("row", ["A;1,5;2;1.200", "A;1;2;1.200", "A;1.5;2;1,200"])
def test_a_mark_that_may_be_for_thousands_or_decimals_is_not_guessed(row):
    (fault,) = faults_of(read, f"id;x;y;load_kg\n{row}\n")
    assert fault.column == "load_kg"
    assert fault.remedy.startswith("Write 1200 or 1")


@pytest.mark.parametrize("text", ["id;x;y\nA;1,234;2,5\n", "id;x;y\nA;1.234;2.5\n", "id,x,y\nA,1.234,2\n"])
def test_three_decimals_follow_the_files_other_numbers(text):
    assert read(text)[0][0].place.x == 1.234


def test_stray_quotation_marks_do_not_swallow_rows():
    text = 'id,name,x,y\nA,"Big,1,1\nB,Small,2,2\nC,Shop",3,3\n'
    assert places(faults_of(read, text)) == [("requests.csv", 2, "")]


def test_rows_are_numbered_as_a_spreadsheet_shows_them():
    text = 'Monday\n\nid,name,x,y\nA,"two\nlines",1,1\n\nB,,?,1\n'
    assert places(faults_of(read, text)) == [("requests.csv", 6, "x")]


@pytest.mark.parametrize(
    ("heading", "meant"),
    [
        ("lastest", "latest"),
        ("Earlyest", "earliest"),
        ("service", "service_min"),
        ("Service time (h)", "service_min"),
        ("laod_kg", "load_kg"),
        ("deadline", "latest"),
        ("dropof_x", "dropoff_x"),
    ],
)
def test_a_misspelt_column_is_refused_with_the_right_name(heading, meant):
    (fault,) = faults_of(read, f"id,x,y,{heading}\nA,1,1,600\nB,1,1,600\n")
    assert (fault.row, fault.column) == (1, heading)
    assert f'Did you mean "{meant}"' in fault.remedy


@pytest.mark.parametrize("heading", ["Notes", "phone", "address", "date", "country", "customer", "note demand"])
def test_an_unrelated_column_is_ignored_with_a_notice(heading):
    requests, notices = read(f"id,x,y,{heading}\nA,1,1,600\n")
    assert requests == (Request(id="A", place=Place(x=1, y=1)),)
    assert places(notices) == [("requests.csv", 1, heading)]


def test_a_row_with_values_only_in_ignored_columns_is_not_dropped():
    assert ("requests.csv", 3, "id") in places(faults_of(read, "id,x,y,address\nA,1,1,\n,,,1 High Street\n"))


def test_a_table_with_another_name_is_told_by_its_columns():
    upload = files(requests=None) | {"monday.csv": CLEAN.encode()}
    assert read_files(upload).requests == (EXPECTED,)


def test_a_table_that_could_be_several_is_asked_about():
    (fault,) = faults_of(read_files, files(requests=None) | {"monday.csv": b"id,x,y\nA,1,1\n"})
    assert (fault.file, fault.remedy) == ("monday.csv", "Call it depots, sites or requests.")


def test_two_files_for_one_table_are_refused():
    (fault,) = faults_of(read_files, files() | {"Requests (1).CSV": CLEAN.encode()})
    assert "and so does requests.csv" in fault.message
