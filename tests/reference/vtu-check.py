"""Reads each file of a .pvd collection with VTK and with meshio, and prints what they saw."""

import json
import sys
from pathlib import Path

import meshio
import numpy
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader
from vtkmodules.vtkIOXMLParser import vtkXMLDataParser


def rows(values):
    return numpy.asarray(values, dtype=float).reshape(len(values), -1).tolist()


def by_vtk(path):
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    grid = reader.GetOutput()
    data = grid.GetCellData()
    arrays = [data.GetArray(k) for k in range(data.GetNumberOfArrays())]
    centres, types = [], set()
    for k in range(grid.GetNumberOfCells()):
        cell = grid.GetCell(k)
        centres.append(vtk_to_numpy(cell.GetPoints().GetData()).mean(axis=0))
        types.add(cell.GetClassName())
    sizes = vtkCellSizeFilter()
    sizes.SetInputData(grid)
    sizes.Update()
    measure = ["VertexCount", "Length", "Area", "Volume"][cell.GetCellDimension()]
    seen = {"centres": rows(centres), "fields": {a.GetName(): rows(vtk_to_numpy(a)) for a in arrays}}
    volumes = vtk_to_numpy(sizes.GetOutput().GetCellData().GetArray(measure)).tolist()
    return {"vtk": seen, "types": sorted(types), "volumes": volumes}


def by_meshio(path):
    mesh = meshio.read(path)
    centres = numpy.concatenate([mesh.points[block.data].mean(axis=1) for block in mesh.cells])
    fields = {name: rows(numpy.concatenate(blocks)) for name, blocks in mesh.cell_data.items()}
    return {"meshio": {"centres": rows(centres), "fields": fields}}


def collection(path):
    """The reader of .pvd files belongs to ParaView, but the parser beneath it is VTK's."""
    parser = vtkXMLDataParser()
    parser.SetFileName(str(path))
    assert parser.Parse() and parser.GetRootElement().GetAttribute("type") == "Collection"
    entries = parser.GetRootElement().FindNestedElementWithName("Collection")
    for k in range(entries.GetNumberOfNestedElements()):
        attribute = entries.GetNestedElement(k).GetAttribute
        file = path.parent / attribute("file")
        about = {"time": float(attribute("timestep")), "name": attribute("name")}
        yield {**about, **by_vtk(file), **by_meshio(file)}


print(json.dumps(list(collection(Path(sys.argv[1]))), allow_nan=False))
