"""Clashes as BCF 2.1: a topic for each, with a viewpoint and a snapshot of its two elements."""

from __future__ import annotations

import datetime as dt
import io
import stat
import uuid
import zipfile
from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, tostring

from bsfgeom.bim.clash.search import Finding
from bsfgeom.bim.clash.snapshot import AWAY, FIELD_OF_VIEW, LOOK, UP, snapshot

# A zip entry has a Unix mode in the upper half of its attributes, and MS-DOS's flags in the lower.
_DOS_FOLDER = 0x10
_FOLDER_ATTRIBUTES = (stat.S_IFDIR | 0o755) << 16 | _DOS_FOLDER
_FILE_ATTRIBUTES = (stat.S_IFREG | 0o644) << 16


def as_bcf(clashes: Sequence[Finding], made: dt.datetime) -> bytes:
    """Return the content of a BCF file. A pair of elements keeps its topic from run to run."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        _write_file(archive, "bcf.version", _xml(_version()))
        for clash in clashes:
            topic_id = _stable_id("topic", clash)
            view_id = _stable_id("view", clash)
            _write_folder(archive, f"{topic_id}/")
            _write_file(archive, f"{topic_id}/markup.bcf", _xml(_markup(clash, topic_id, view_id, made)))
            _write_file(archive, f"{topic_id}/viewpoint.bcfv", _xml(_viewpoint(clash, view_id)))
            _write_file(archive, f"{topic_id}/snapshot.png", snapshot(clash))
    return data.getvalue()


def _stable_id(role: str, clash: Finding) -> str:
    return str(uuid.uuid5(uuid.NAMESPACE_OID, f"bsfgeom {role} {clash.a} {clash.b}"))


def _write_folder(archive: zipfile.ZipFile, name: str) -> None:
    entry = zipfile.ZipInfo(name)
    entry.external_attr = _FOLDER_ATTRIBUTES
    archive.writestr(entry, b"", zipfile.ZIP_STORED)


def _write_file(archive: zipfile.ZipFile, name: str, content: bytes) -> None:
    entry = zipfile.ZipInfo(name)
    entry.external_attr = _FILE_ATTRIBUTES
    archive.writestr(entry, content, zipfile.ZIP_DEFLATED)


def _xml(root: Element) -> bytes:
    return bytes(tostring(root, "utf-8", xml_declaration=True))


def _add(parent: Element, **children: object) -> None:
    """Add a child for each keyword, with the value as its text."""
    for tag, text in children.items():
        SubElement(parent, tag).text = str(text)


def _version() -> Element:
    root = Element("Version", VersionId="2.1")
    _add(root, DetailedVersion="2.1")
    return root


def _markup(clash: Finding, topic_id: str, view_id: str, made: dt.datetime) -> Element:
    root = Element("Markup")
    kind = f"Overlap of {-clash.distance:.1f} mm" if clash.distance < 0 else f"Only {clash.distance:.1f} mm clear"
    without_global_ids = [name.rsplit(" ", 1)[0] for name in clash.names]
    _add(
        SubElement(root, "Topic", Guid=topic_id, TopicType="Clash", TopicStatus="Open"),
        Title=f"{kind}: {' and '.join(without_global_ids)}",
        CreationDate=made.isoformat(),
        CreationAuthor="bsfgeom",
        Description=f"{kind} between {' and '.join(clash.names)}.",
    )
    _add(SubElement(root, "Viewpoints", Guid=view_id), Viewpoint="viewpoint.bcfv", Snapshot="snapshot.png")
    return root


def _viewpoint(clash: Finding, view_id: str) -> Element:
    root = Element("VisualizationInfo", Guid=view_id)
    components = SubElement(root, "Components")
    selection = SubElement(components, "Selection")
    visibility = SubElement(components, "Visibility", DefaultVisibility="false")  # the concrete would hide the two
    visible = SubElement(visibility, "Exceptions")
    for guid in dict.fromkeys((clash.a, clash.b)):
        SubElement(selection, "Component", IfcGuid=guid)
        SubElement(visible, "Component", IfcGuid=guid)

    camera = SubElement(root, "PerspectiveCamera")
    eye = [round((at - AWAY * way) / 1000, 5) for at, way in zip(clash.point, LOOK, strict=True)]  # in metres
    for tag, (x, y, z) in (("CameraViewPoint", eye), ("CameraDirection", LOOK), ("CameraUpVector", UP)):
        _add(SubElement(camera, tag), X=x, Y=y, Z=z)
    _add(camera, FieldOfView=FIELD_OF_VIEW)
    return root
