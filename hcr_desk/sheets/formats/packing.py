"""Repacks an xlsx workbook the usual way. Some programs put its parts elsewhere, or write paths with backslashes."""

import io
import posixpath
import zipfile
from collections.abc import Mapping
from xml.sax.saxutils import quoteattr

from defusedxml.ElementTree import fromstring

WORKBOOK, LINKS = "xl/workbook.xml", "xl/_rels/workbook.xml.rels"
_USUAL_PATHS = {"styles": "styles.xml", "sharedStrings": "sharedStrings.xml"}
_LINKS_SPACE = "http://schemas.openxmlformats.org/package/2006/relationships"
_BOOK_LINK = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument"


def zipped(parts: Mapping[str, bytes]) -> bytes:
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return out.getvalue()


def _key(path: str) -> str:
    return posixpath.normpath("/" + path.replace("\\", "/").lstrip("/")).lower()


def repacked(archive: zipfile.ZipFile) -> bytes | None:
    """None if the archive holds no workbook."""
    stored = {_key(name): name for name in archive.namelist()}
    root_links = fromstring(archive.read(stored["/_rels/.rels"])) if "/_rels/.rels" in stored else ()
    targets = [link.attrib["Target"] for link in root_links if link.get("Type", "").endswith("/officeDocument")]
    book = next((key for key in map(_key, (*targets, WORKBOOK)) if key in stored), None)
    if book is None or not book.endswith(".xml") or not fromstring(archive.read(stored[book])).tag.endswith("workbook"):
        return None
    folder, name = posixpath.split(book)
    parts, links = {WORKBOOK: archive.read(stored[book])}, []
    for number, link in enumerate(fromstring(archive.read(stored[_key(f"{folder}/_rels/{name}.rels")]))):
        kind = link.attrib["Type"].rpartition("/")[2]
        source = _key(posixpath.join(folder, link.attrib["Target"].replace("\\", "/")))
        if source in stored:
            target = _USUAL_PATHS.get(kind, f"{kind}s/part{number}.xml")
            parts[f"xl/{target}"] = archive.read(stored[source])
            links.append({"Id": link.attrib["Id"], "Type": link.attrib["Type"], "Target": target})
    root = {"Id": "rId1", "Type": _BOOK_LINK, "Target": WORKBOOK}
    return zipped({**parts, LINKS: _links_xml(links), "_rels/.rels": _links_xml([root])})


def _links_xml(links: list[dict[str, str]]) -> bytes:
    lines = (" ".join(f"{key}={quoteattr(value)}" for key, value in link.items()) for link in links)
    body = "".join(f"<Relationship {line}/>" for line in lines)
    return f'<Relationships xmlns="{_LINKS_SPACE}">{body}</Relationships>'.encode()
