"""Prints the hydraulic apertures along x and y of a grid of square samples, solved by SciPy."""
import json
import sys

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve


def along_rows(aperture):
    # A trace of leakage in place of contact keeps every pocket's pressure defined.
    resistance = 0.5 / np.maximum(aperture, 1e-4 * aperture.mean()) ** 3
    ny, nx = aperture.shape
    number = np.arange(nx * ny).reshape(ny, nx)
    first = np.r_[number[:, :-1].ravel(), number[:-1].ravel()]
    second = np.r_[number[:, 1:].ravel(), number[1:].ravel()]
    conductance = 1 / (resistance.flat[first] + resistance.flat[second])
    links = sparse.coo_matrix((conductance, (first, second)), shape=(nx * ny, nx * ny))
    links = links + links.T
    inlet, outlet = np.zeros((2, ny, nx))
    inlet[:, 0], outlet[:, -1] = 1 / resistance[:, 0], 1 / resistance[:, -1]
    diagonal = np.asarray(links.sum(axis=1)).ravel() + (inlet + outlet).ravel()
    pressure = spsolve((sparse.diags(diagonal) - links).tocsc(), inlet.ravel())
    return np.cbrt(outlet.ravel() @ pressure * nx / ny)


grid = np.loadtxt(sys.argv[1])
print(json.dumps([along_rows(grid), along_rows(grid.T)]))
