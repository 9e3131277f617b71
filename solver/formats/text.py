"""Decodes the bytes of a text file, however it was saved."""

from __future__ import annotations

import codecs
import re
from collections.abc import Callable, Mapping
from contextlib import suppress

from solver._wording import quoted
from solver.errors import Fault, InputError
from solver.formats.findings import OnNotice, fail

Ask = Callable[[str, str, Mapping[str, str], str | None], str | None]
"""As `Findings.ask`."""

_SAVE_AS_UTF8 = 'Save it as "CSV UTF-8".'
# UTF-32's marks begin like UTF-16's, so they come first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_XML_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.-]+)["']""")
# The families of Python's codecs that are code pages. A declaration of UTF-16 that reads as ASCII is out of date.
_DECLARABLE = ("cp", "iso8859", "gb", "big5", "shift_jis", "euc", "koi8", "mac")
_CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp874": "Thai",
    "cp932": "Japanese",
    "gb18030": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
}
_CELL_END = re.compile(rb"[,;\t\r\n]")
_LONGEST_SAMPLE = 1000
# In Western text, accented letters come singly or in pairs, and symbols are not parts of words.
_NOT_WESTERN = re.compile(
    "[^\x00-\x7f\xa0]{3}|[\xa2-\xa9\xac\xaf\xb1\xb3\xb6\xb8\xb9\xbc-\xbe\xd7\xf7\u0192][a-zA-Z\xdf-\xff]|\ufffd"
)
# With fewer letters outside ASCII, or less likeness to a language, the detector is only guessing.
_LEAST_EVIDENCE = 24
_LEAST_COHERENCE = 0.3


def decode(file: str, content: bytes, on_notice: OnNotice, ask: Ask | None = None) -> str:
    """The text of a file, with "\\n" for every line end. A code page is not marked, so reading one gives a notice."""
    encoding = _marked_encoding(content) or _declared_encoding(content)
    try:
        text = content.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding or _is_mostly_utf8(content):
            line = content.count(b"\n", 0, error.start) + 1
            message = f"The file is {(encoding or 'utf-8').upper()}, but this line is not."
            raise fail(file, message, f"Type the line again. {_SAVE_AS_UTF8}", line) from None
        text = _decode_code_page(file, content, on_notice, ask)
    text = text.replace("\ufeff", "").replace("\xa0", " ").rstrip("\0\x1a")
    if "\0" in text:
        raise _not_text(file)
    # Some exports end a line with several returns. The look-behind keeps a long run of them from taking squared time.
    return (re.sub(r"(?<!\r)\r++\n", "\n", text) if "\r\r" in text else text.replace("\r\n", "\n")).replace("\r", "\n")


def _not_text(file: str) -> InputError:
    return fail(file, "This is not a text file, a zip or an xlsx workbook.", _SAVE_AS_UTF8)


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    # Headings are ASCII, so in unmarked UTF-16 every other byte is nil.
    even, odd = content[0:16:2], content[1:16:2]
    if odd and all(even) and not any(odd):
        return "utf-16-le"
    return "utf-16-be" if odd and all(odd) and not any(even) else None


def _declared_encoding(content: bytes) -> str | None:
    """The code page that an XML file names in its first line."""
    if match := _XML_DECLARATION.match(content[:200]):
        with suppress(LookupError):
            if (name := codecs.lookup(match[1].decode()).name).startswith(_DECLARABLE):
                return name
    return None


def _is_mostly_utf8(content: bytes) -> bool:
    text = content.decode("utf-8", "replace")
    damaged = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - damaged >= damaged


def _decode_code_page(file: str, content: bytes, on_notice: OnNotice, ask: Ask | None) -> str:
    if b"\0" in content:
        raise _not_text(file)
    sample = _first_cell_beyond_ascii(content)
    readings = {page: sample.decode(page, "replace").strip() for page in _CODE_PAGES}
    encoding = _likely_code_page(content)
    if ask:
        options = {
            page: f"{quoted(text)}: {_CODE_PAGES[page]}" for page, text in readings.items() if "\ufffd" not in text
        }
        question = f"{file} does not say how its letters are encoded. Which of these is right?"
        encoding = ask(f"encoding:{file}", question, options, encoding)
    if encoding is None:
        raise fail(file, "The file is not UTF-8, and its code page cannot be told.", _SAVE_AS_UTF8)
    message = f"The file is not UTF-8. It was read as {encoding}, which gives {quoted(readings[encoding])}."
    on_notice(Fault(file=file, message=message, remedy='If that looks wrong, save it as "CSV UTF-8".'))
    return content.decode(encoding, "replace")


def _first_cell_beyond_ascii(content: bytes) -> bytes:
    at = next(re.finditer(rb"[\x80-\xff]", content)).start()
    before, after = content[max(0, at - _LONGEST_SAMPLE) : at], content[at : at + _LONGEST_SAMPLE]
    return _CELL_END.split(before)[-1] + _CELL_END.split(after)[0]


def _likely_code_page(content: bytes) -> str | None:
    if not _NOT_WESTERN.search(content.decode("cp1252", "replace")):
        return "cp1252"
    from charset_normalizer import from_bytes

    # Figures and headings would drown the few words that tell one code page from another.
    words = b" ".join(cell for cell in _CELL_END.split(content[:1_000_000]) if not cell.isascii())
    best = from_bytes(words, cp_isolation=list(_CODE_PAGES)).best()
    if best is None or best.coherence < _LEAST_COHERENCE or sum(byte > 127 for byte in words) < _LEAST_EVIDENCE:
        return None
    return None if "\ufffd" in content.decode(best.encoding, "replace") else best.encoding
