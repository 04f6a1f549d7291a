"""Clashes as BCF 2.1: a topic for each, with a viewpoint and a snapshot of its two elements."""

from __future__ import annotations

import datetime as dt
import io
import uuid
import zipfile
from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, tostring

from bsfgeom.bim.clash.search import Finding
from bsfgeom.bim.clash.snapshot import AWAY, FIELD_OF_VIEW, LOOK, UP, snapshot


def _add(parent: Element, **children: object) -> None:
    for tag, text in children.items():
        SubElement(parent, tag).text = str(text)


def _markup(clash: Finding, topic_id: str, view_id: str, made: dt.datetime) -> Element:
    root = Element("Markup")
    kind = f"Overlap of {-clash.distance:.1f} mm" if clash.distance < 0 else f"Only {clash.distance:.1f} mm clear"
    topic = SubElement(root, "Topic", Guid=topic_id, TopicType="Clash", TopicStatus="Open")
    title = f"{kind}: " + " and ".join(name.rsplit(" ", 1)[0] for name in clash.names)
    _add(
        topic,
        Title=title,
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
    exceptions = SubElement(SubElement(components, "Visibility", DefaultVisibility="false"), "Exceptions")
    for guid in dict.fromkeys((clash.a, clash.b)):
        for parent in (selection, exceptions):  # the concrete would hide them
            SubElement(parent, "Component", IfcGuid=guid)
    camera = SubElement(root, "PerspectiveCamera")
    eye = [round((at - AWAY * way) / 1000, 5) for at, way in zip(clash.point, LOOK, strict=True)]
    for tag, (x, y, z) in (("CameraViewPoint", eye), ("CameraDirection", LOOK), ("CameraUpVector", UP)):
        _add(SubElement(camera, tag), X=x, Y=y, Z=z)
    _add(camera, FieldOfView=FIELD_OF_VIEW)
    return root


def as_bcf(clashes: Sequence[Finding], made: dt.datetime) -> bytes:
    """A pair of elements keeps its topic from run to run."""
    version = Element("Version", VersionId="2.1")
    _add(version, DetailedVersion="2.1")
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:

        def write(name: str, content: Element | bytes) -> None:
            text = content if isinstance(content, bytes) else tostring(content, "utf-8", xml_declaration=True)
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o40755 << 16 | 0x10 if entry.is_dir() else 0o100644 << 16
            archive.writestr(entry, text, zipfile.ZIP_DEFLATED if text else zipfile.ZIP_STORED)

        write("bcf.version", version)
        for clash in clashes:
            topic, view = (
                str(uuid.uuid5(uuid.NAMESPACE_OID, f"bsfgeom {what} {clash.a} {clash.b}")) for what in ("topic", "view")
            )
            write(f"{topic}/", b"")
            write(f"{topic}/markup.bcf", _markup(clash, topic, view, made))
            write(f"{topic}/viewpoint.bcfv", _viewpoint(clash, view))
            write(f"{topic}/snapshot.png", snapshot(clash))
    return data.getvalue()
