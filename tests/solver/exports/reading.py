"""Exports as a person or a spreadsheet would see them."""

import csv
import io
import re
from html.parser import HTMLParser

from openpyxl import load_workbook

MARKUP = "<img src=x onerror=alert(1)>"
FORMULAS = ["=1+1", "+1+1", "-x", "@SUM(A1)", "a;=1+1", "a\t=1+1", "a\n=1+1", '"=1+1', "\uff1d1+1"]


def csv_rows(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))


def formulas_in_csv(content):
    """The cells that a spreadsheet would work out, whichever delimiter it expects. Negative numbers are none."""
    text = content.decode("utf-8-sig")
    cells = [cell for mark in ",;\t" for row in csv.reader(io.StringIO(text), delimiter=mark) for cell in row]
    return [cell for cell in cells if re.match(r'[\s"]*([=+@\uff1d]|-(?![\d.]+$))', cell)]


def worksheets(content):
    """The rows of each worksheet, by heading. No cell may be a formula."""
    found = {}
    for sheet in load_workbook(io.BytesIO(content)):
        assert [cell.value for row in sheet.iter_rows() for cell in row if cell.data_type in "fe"] == []
        headings, *rows = sheet.values
        found[sheet.title] = [dict(zip(headings, row, strict=True)) for row in rows]
    return found


class Page(HTMLParser):
    """`rows` has the texts of each row of the tables' bodies."""

    def __init__(self, content):
        super().__init__()
        self.tags, self.links, self.texts, self.rows, self.in_body = [], [], [], [], False
        self.feed(content.decode())

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.links += [value for name, value in attrs if name in ("href", "src")]
        self.in_body |= tag == "tbody"
        if self.in_body and tag == "tr":
            self.rows.append([])

    def handle_endtag(self, tag):
        self.in_body &= tag != "tbody"

    def handle_data(self, data):
        self.texts.append(data)
        if self.in_body:
            self.rows[-1].append(data)
