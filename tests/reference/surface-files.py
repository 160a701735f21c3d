"""What NumPy and SciPy make of surface files, as JSON."""

import json
import sys

import numpy as np
from scipy.interpolate import griddata


def regrid(scan, saved):
    """The greatest difference between a saved grid and SciPy's interpolation of its scan."""
    rows = [line.strip().strip(",").split(",") for line in open(scan)]
    points = np.array([row for row in rows if len(row) == 3 and row[0] != "x"], dtype=float)
    header = {words[1]: words[2:] for words in map(str.split, open(saved)) if words[0] == "#"}
    spacing, origin = (np.array(header[key], dtype=float) for key in ("spacing", "origin"))
    values = np.loadtxt(saved, delimiter=",")
    j, i = np.indices(values.shape)
    at = (origin[0] + i * spacing[0], origin[1] + j * spacing[1])
    return np.abs(griddata(points[:, :2], points[:, 2], at) - values).max()


def save(folder):
    """Saves 0 to 19 in four rows, in each type and order, and gives the paths."""
    paths = []
    for kind in ("<f8", ">f8", "<f4", "<i8", ">i4", "<i2", "<u2", "u1"):
        for order in "CF":
            paths.append(f"{folder}/{len(paths)}.npy")
            np.save(paths[-1], np.arange(20).reshape(4, 5).astype(kind, order=order))
    return paths


print(json.dumps({"regrid": regrid, "save": save}[sys.argv[1]](*sys.argv[2:])))
