"""Parses XML safely, into elements that know their line."""

from __future__ import annotations

import io
from dataclasses import dataclass, field
from xml.sax import ContentHandler, SAXParseException
from xml.sax.xmlreader import AttributesImpl, Locator

from solver.formats.allowance import too_large
from solver.formats.findings import fail

MOST_MARKS = 2_000_000
"""Tags and attributes in XML that is held as a tree. Each takes some hundred bytes."""


@dataclass
class Element:
    """One element. Its text and the values of its attributes have no spaces around them."""

    tag: str
    line: int
    attributes: dict[str, str] = field(default_factory=dict)
    children: list[Element] = field(default_factory=list)
    text: str = ""

    def all(self, tag: str) -> list[Element]:
        """The children with this tag."""
        return [child for child in self.children if child.tag == tag]


def parse_xml(file: str, text: str) -> Element:
    """The root element. Entities are refused: they can blow a small file up, or pull in another."""
    from defusedxml import DefusedXmlException, sax

    if text.count("<") + text.count("=") > MOST_MARKS:
        raise too_large(file, f"The XML has more than {MOST_MARKS:,} tags and attributes.", "Use the scenario tables.")
    body = text.lstrip()  # the parser allows nothing before the declaration
    builder = _Builder(skipped_lines=text.count("\n", 0, len(text) - len(body)))
    try:
        sax.parse(io.StringIO(body), builder)
    except SAXParseException as error:
        message = f"The XML is not well formed: {error.getMessage()}."
        line = (error.getLineNumber() or 1) + builder.skipped_lines
        raise fail(file, message, "Mend this line, or get the file again if it is cut short.", line) from None
    except DefusedXmlException:
        message = "The XML defines entities or refers to another file."
        raise fail(file, message, "Take the DOCTYPE out, and write the values in place.") from None
    return builder.document.children[0]


class _Builder(ContentHandler):
    """Builds the tree from the parser's events."""

    def __init__(self, skipped_lines: int) -> None:
        super().__init__()
        self.document = Element("", 0)
        self.skipped_lines = skipped_lines
        self._position = Locator()
        self._open: list[tuple[Element, list[str]]] = [(self.document, [])]

    def setDocumentLocator(self, locator: Locator) -> None:
        self._position = locator

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        # Namespaces and the address of a schema say nothing about the content.
        attributes = {key: value.strip() for key, value in attrs.items() if not key.startswith(("xml", "xsi:"))}
        element = Element(name, (self._position.getLineNumber() or 1) + self.skipped_lines, attributes)
        self._open[-1][0].children.append(element)
        self._open.append((element, []))

    def characters(self, content: str) -> None:
        self._open[-1][1].append(content)

    def endElement(self, name: str) -> None:
        element, pieces = self._open.pop()
        element.text = "".join(pieces).strip()
