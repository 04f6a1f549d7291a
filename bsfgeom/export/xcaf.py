"""Hand a group to OpenCascade's STEP writer. Importing this module loads OpenCascade."""

from __future__ import annotations

from pathlib import Path

from OCP.BRep import BRep_Builder
from OCP.Interface import Interface_Static
from OCP.Message import Message, Message_Gravity
from OCP.Quantity import Quantity_Color, Quantity_ColorRGBA, Quantity_TOC_sRGB
from OCP.STEPCAFControl import STEPCAFControl_Writer
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label
from OCP.TDocStd import TDocStd_Document
from OCP.TopLoc import TopLoc_Location
from OCP.TopoDS import TopoDS_Compound
from OCP.XCAFDoc import XCAFDoc_ColorSurf, XCAFDoc_DocumentTool

from bsfgeom.export.groups import Group, Solid
from bsfgeom.solids.brep import motion, solid_of


def _named(label: TDF_Label, name: str) -> TDF_Label:
    TDataStd_Name.Set_s(label, TCollection_ExtendedString(name, True))
    return label


def _document(whole: Group) -> TDocStd_Document:
    document = TDocStd_Document(TCollection_ExtendedString("BinXCAF"))
    shapes, colours = (
        XCAFDoc_DocumentTool.ShapeTool_s(document.Main()),
        XCAFDoc_DocumentTool.ColorTool_s(document.Main()),
    )
    shapes.SetAutoNaming_s(False)

    def product(solid: Solid) -> TDF_Label:
        label, own, builder = shapes.NewShape(), TopoDS_Compound(), BRep_Builder()
        builder.MakeCompound(own)  # or two marks of one shape would be one product
        builder.Add(own, solid_of(solid.body))
        shapes.SetShape(label, own)
        paint = Quantity_ColorRGBA(Quantity_Color(*solid.rgb, Quantity_TOC_sRGB), solid.opacity)
        colours.SetColor(label, paint, XCAFDoc_ColorSurf)
        return _named(label, next(iter(solid.places)))

    def assembly(group: Group) -> TDF_Label:
        label = _named(shapes.NewShape(), group.name)
        for item in group.items:
            if isinstance(item, Group):
                _named(shapes.AddComponent(label, assembly(item), TopLoc_Location()), item.name)
                continue
            inner = product(item)
            for name, frame in item.places.items():
                _named(shapes.AddComponent(label, inner, TopLoc_Location(motion(frame))), name)
        return label

    assembly(whole)
    shapes.UpdateAssemblies()
    return document


def export(whole: Group, path: Path) -> None:
    for printer in Message.DefaultMessenger_s().Printers():
        printer.SetTraceLevel(Message_Gravity.Message_Fail)
    writer, document = STEPCAFControl_Writer(), _document(whole)
    Interface_Static.SetIVal_s("write.surfacecurve.mode", 0)  # curves on surfaces would double the file
    # The settings are the process's, and a user's script may have changed them.
    Interface_Static.SetCVal_s("xstep.cascade.unit", "MM")
    Interface_Static.SetCVal_s("write.step.unit", "MM")
    for unused in ("Layer", "Props", "SHUO", "DimTol", "Material"):
        getattr(writer, f"Set{unused}Mode")(False)
    writer.Transfer(document)
    writer.Write(str(path))
