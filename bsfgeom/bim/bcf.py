"""Clashes as BCF 2.1: a topic for each, with a viewpoint that selects its two elements."""

from __future__ import annotations

import datetime as dt
import io
import uuid
import zipfile
from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, tostring

from bsfgeom.bim.clash import Finding

_LOOK, _UP = (0.6, 0.64, -0.48), (0.32829, 0.35018, 0.87727)
_AWAY = 1.2  # metres from the camera to the clash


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
    _add(SubElement(root, "Viewpoints", Guid=view_id), Viewpoint="viewpoint.bcfv")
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
    eye = [round(at / 1000 - _AWAY * way, 5) for at, way in zip(clash.point, _LOOK, strict=True)]
    for tag, (x, y, z) in (("CameraViewPoint", eye), ("CameraDirection", _LOOK), ("CameraUpVector", _UP)):
        _add(SubElement(camera, tag), X=x, Y=y, Z=z)
    _add(camera, FieldOfView=50)
    return root


def as_bcf(clashes: Sequence[Finding], made: dt.datetime) -> bytes:
    """A pair of elements keeps its topic from run to run."""
    version = Element("Version", VersionId="2.1")
    _add(version, DetailedVersion="2.1")
    files = {"bcf.version": version}
    for clash in clashes:
        topic, view = (
            str(uuid.uuid5(uuid.NAMESPACE_OID, f"bsfgeom {what} {clash.a} {clash.b}")) for what in ("topic", "view")
        )
        files[f"{topic}/markup.bcf"], files[f"{topic}/viewpoint.bcfv"] = (
            _markup(clash, topic, view, made),
            _viewpoint(clash, view),
        )
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, root in files.items():
            archive.writestr(zipfile.ZipInfo(name), tostring(root, "utf-8", xml_declaration=True), zipfile.ZIP_DEFLATED)
    return data.getvalue()
