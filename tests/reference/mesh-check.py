"""Reads a folder of mesh files with meshio and VTK, prints what they saw, and has them write their own."""

import json
import sys
from pathlib import Path

import meshio
import numpy
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader, vtkXMLUnstructuredGridWriter

source, target = map(Path, sys.argv[1:])


def by_meshio(path):
    module, key = {
        ".inp": (meshio.avsucd, "avsucd:material"),
        ".msh": (meshio.gmsh, "gmsh:physical"),
        ".vtu": (meshio.vtu, "material"),
    }[path.suffix]
    mesh = module.read(path)
    cells = {}
    for i, block in enumerate(mesh.cells):
        zone = mesh.cell_data["zone"][i][0] if "zone" in mesh.cell_data else None
        cells[block.type] = [block.data[0], mesh.cell_data[key][i][0], zone]
    return {"points": mesh.points.ravel(), "velocity": mesh.point_data["velocity"].ravel(), "cells": cells}


def vtk_grid(path):
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    return reader.GetOutput()


def by_vtk(path):
    sizes = vtkCellSizeFilter()
    sizes.SetInputData(vtk_grid(path))
    sizes.Update()
    data = sizes.GetOutput().GetCellData()
    return {name: vtk_to_numpy(data.GetArray(name)) for name in ["Volume", "Area"]}


for mode, base64 in [("Ascii", 0), ("Binary", 0), ("Appended", 0), ("Appended", 1)]:
    for compressor, header, order in numpy.ndindex(2, 2, 2):
        writer = vtkXMLUnstructuredGridWriter()
        writer.SetInputData(vtk_grid(source / "binary.vtu"))
        writer.SetFileName(str(target / f"vtk-{mode}-{base64}{compressor}{header}{order}.vtu"))
        getattr(writer, f"SetDataModeTo{mode}")()
        writer.SetEncodeAppendedData(base64)
        writer.SetCompressorType(compressor)
        writer.SetHeaderType(32 + 32 * header)
        writer.SetByteOrder(order)
        writer.SetBlockSize(64)
        writer.Write()

mesh = meshio.gmsh.read(source / "text-22.msh")
for binary in [False, True]:
    meshio.gmsh.write(target / f"meshio-{binary}.msh", mesh, "2.2", binary=binary)
    meshio.vtu.write(target / f"meshio-{binary}.vtu", mesh, binary=binary)
meshio.avsucd.write(target / "meshio.inp", meshio.avsucd.read(source / "a.inp"))

files = sorted(source.iterdir())
seen = {
    "meshio": {path.name: by_meshio(path) for path in files},
    "vtk": {path.name: by_vtk(path) for path in files if path.suffix == ".vtu"},
}
print(json.dumps(seen, default=lambda value: value.tolist()))
