"""Parses the XML parts of a workbook in bounded memory, whatever they hold."""

from __future__ import annotations

import io
from collections.abc import Iterator, Mapping
from typing import Any
from xml.etree.ElementTree import Element, ParseError, TreeBuilder, XMLParser

from solver._sizes import MB
from solver.formats.allowance import TooLargeError, too_large

MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
_CHUNK = 1 << 16
_LONGEST_ROW = 8 * MB
MOST_ELEMENTS = 1_000_000
"""Outside the worksheets, where openpyxl makes an object of each. A shared string has two."""
_STYLE_WEIGHT = 3  # any other element takes longer than one of a string, and is kept
_NO_ROWS = f'<worksheet xmlns="{MAIN[1:-1]}"><sheetData/></worksheet>'.encode()

Workbook = Any  # openpyxl has no type annotations


def bloated(file: str) -> TooLargeError:
    message = "The workbook has far more styles, texts or other entries than tables need."
    return too_large(file, message, "Copy the values into a new workbook, or save the sheets as CSV.")


def count_elements(xml: bytes) -> int:
    """At least as many as there are, without parsing."""
    return xml.count(b"<") - xml.count(b"</")


def open_workbook(file: str, members: Mapping[str, bytes]) -> Workbook:
    """openpyxl's workbook, with the styles and shared strings but no rows."""
    from openpyxl.reader.excel import ExcelReader

    empty_zip = b"PK\x05\x06" + bytes(18)
    reader = ExcelReader(io.BytesIO(empty_zip), read_only=True, keep_links=False)
    reader.archive, reader.valid_files = _Parts(file, members), list(members)
    try:
        reader.read()
    except ValueError as error:  # openpyxl wraps each of these in one of its own
        raise error.__cause__ if isinstance(error.__cause__, TooLargeError) else error from None
    return reader.wb


class _Parts:
    """Stands in for openpyxl's zip file, which would inflate members again without a bound, and parse any of them."""

    def __init__(self, file: str, members: Mapping[str, bytes]) -> None:
        self.filename, self._members = file, members
        self._elements_left = MOST_ELEMENTS
        self._bytes_left = 2 * sum(map(len, members.values())) + MB  # many entries may point at one part

    def namelist(self) -> list[str]:
        return list(self._members)

    def open(self, name: str, mode: str = "r") -> io.BytesIO:
        return io.BytesIO(self.read(name))

    def read(self, name: str) -> bytes:
        xml = self._members[name]
        root = _root_tag(xml)
        self._bytes_left -= len(xml)
        if root and root != f"{MAIN}worksheet":
            elements = max(count_elements(xml), xml.count(b"=") // 10)  # or an element could have no end of attributes
            self._elements_left -= elements * (1 if root == f"{MAIN}sst" else _STYLE_WEIGHT)
        if self._elements_left < 0 or self._bytes_left < 0:
            raise bloated(self.filename)
        return _NO_ROWS if root == f"{MAIN}worksheet" else xml if root else b""


def _root_tag(xml: bytes) -> str:
    """Blank if it is no XML. Entities can be defined only before the root, so from there on any parser is safe."""
    from defusedxml import ElementTree as defused

    try:
        return str(next(defused.iterparse(io.BytesIO(xml[:_CHUNK]), events=("start",), forbid_dtd=True))[1].tag)
    except ParseError:
        return ""


def row_elements(file: str, xml: bytes) -> Iterator[Element]:
    """The rows of a worksheet. Each is dropped from the tree once it is complete, and what follows them is not read."""
    if not _root_tag(xml):
        raise ParseError("The worksheet is not XML.")
    builder = TreeBuilder()
    top = builder.start("top", {})  # a handle on the tree while it grows
    parser, held = XMLParser(target=builder), 0
    for start in range(0, len(xml), _CHUNK):
        parser.feed(xml[start : start + _CHUNK])
        held += _CHUNK
        if held > _LONGEST_ROW:
            raise bloated(file)
        if (rows := top.find(f"*/{MAIN}sheetData")) is None:
            continue
        if rows is not top[0][-1]:
            break
        if len(rows) > 1:
            yield from (row for row in rows[:-1] if row.tag == f"{MAIN}row")
            del rows[:-1]
            held = 0
    else:
        parser.close()  # raises if the file is cut short
    yield from top.iterfind(f"*/{MAIN}sheetData/{MAIN}row")
