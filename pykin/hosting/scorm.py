"""A SCORM 1.2 package: the single file, and a manifest."""

import io
from hashlib import sha256
from xml.etree import ElementTree
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

PAGE = "index.html"


def scorm_package(page: str, title: str) -> bytes:
    """Return the zip. The page is told to look for its course site."""
    marked = page.replace("<head>", '<head><meta name="pykin-scorm" content="1.2">', 1)
    archive = io.BytesIO()
    with ZipFile(archive, "w") as package:
        for name, content in ("imsmanifest.xml", _manifest(title)), (PAGE, marked.encode()):
            entry = ZipInfo(name)
            entry.external_attr = 0o644 << 16
            package.writestr(entry, content, ZIP_DEFLATED)
    return archive.getvalue()


def _manifest(title: str) -> bytes:
    """Its identifiers follow from the title, so that a corrected package keeps the attempts."""
    title = "".join(it if it.isprintable() else " " for it in title)
    root = ElementTree.Element(
        "manifest",
        {
            "identifier": f"pykin-{sha256(title.encode()).hexdigest()[:12]}",
            "version": "1",
            "xmlns": "http://www.imsproject.org/xsd/imscp_rootv1p1p2",
            "xmlns:adlcp": "http://www.adlnet.org/xsd/adlcp_rootv1p2",
        },
    )
    add = ElementTree.SubElement
    metadata = add(root, "metadata")
    add(metadata, "schema").text = "ADL SCORM"
    add(metadata, "schemaversion").text = "1.2"
    course = add(add(root, "organizations", default="course"), "organization", identifier="course")
    add(course, "title").text = title
    add(add(course, "item", identifier="worksheet", identifierref="page"), "title").text = title
    kind = {"type": "webcontent", "adlcp:scormtype": "sco"}
    page = add(add(root, "resources"), "resource", kind, identifier="page", href=PAGE)
    add(page, "file", href=PAGE)
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, "utf-8", xml_declaration=True))
