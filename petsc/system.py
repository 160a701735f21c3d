"""This rank's rows of one linear system, and the Krylov iteration on it."""

from typing import Optional

import numpy as np
from petsc4py import PETSc

from channel import Message
from preconditioner import build_preconditioner, set_defaults, sparse_rows

# A sweep carries a load only to the later splits, so it takes three for heat to move the rock
# by way of the pressure.
SWEEPS = 3


class WeightedMatrix:
    """W A, so that the residual of each row counts relative to that row's terms."""

    def __init__(self, matrix: PETSc.Mat, weights: PETSc.Vec) -> None:
        self._matrix, self._weights = matrix, weights

    def mult(self, _: PETSc.Mat, x: PETSc.Vec, y: PETSc.Vec) -> None:
        self._matrix.mult(x, y)
        y.pointwiseMult(y, self._weights)


class WeightedPreconditioner:
    """M / W, so that new weights need no new multigrid levels."""

    def __init__(self, inner: PETSc.PC, weights: PETSc.Vec) -> None:
        self._inner, self._weights, self._work = inner, weights, weights.duplicate()

    def apply(self, _: PETSc.PC, x: PETSc.Vec, y: PETSc.Vec) -> None:
        self._work.pointwiseDivide(x, self._weights)
        self._inner.apply(self._work, y)

    def view(self, _: PETSc.PC, viewer: PETSc.Viewer) -> None:
        self._inner.view(viewer)


class System:
    def __init__(self, pattern: Message) -> None:
        self._pattern = pattern
        self._matrix = sparse_rows(pattern["rowStart"], pattern["columns"], None)
        self._solution, self._rhs = self._matrix.createVecs()
        self._weights = self._rhs.duplicate()
        self._preconditioner: Optional[PETSc.PC] = None
        self._krylov = PETSc.KSP()

    def refill(self, request: Message) -> None:
        self._krylov.destroy()
        if self._preconditioner:
            self._preconditioner.destroy()
        rows, matrix = self._pattern, self._matrix
        matrix.setValuesCSR(rows["rowStart"], rows["columns"], request["values"])
        matrix.assemble()
        self._rhs.setArray(rows["signs"])
        matrix.diagonalScale(L=self._rhs)
        inner = self._preconditioner = build_preconditioner(matrix, rows, request)

        weighted = PETSc.Mat().createPython(matrix.getSizes(), WeightedMatrix(matrix, self._weights))
        weighted.setUp()
        krylov = self._krylov.create()
        krylov.setOperators(weighted)
        # At high contrast the preconditioner's rounding spoils the last step of plain GMRES.
        set_defaults("", ksp_type="fgmres", ksp_pc_side="right", ksp_gmres_restart=100)
        set_defaults("", ksp_gmres_cgs_refinement_type="refine_ifneeded", ksp_max_it=500)
        shell = krylov.getPC()
        # The options without a prefix are for the preconditioner within.
        shell.setOptionsPrefix("weighted_")
        shell.setType("python")
        shell.setPythonContext(WeightedPreconditioner(inner, self._weights))
        # PETSc frees a parallel object only when all ranks do so together, which collection is not.
        PETSc.garbage_cleanup()

    def estimate(self, request: Message) -> Message:
        """Shows roughly how large each variable is."""
        assert self._preconditioner
        self._rhs.setArray(request["rhs"] * self._pattern["signs"])
        residual, change = self._rhs.copy(), self._rhs.duplicate()
        self._solution.zeroEntries()
        for _ in range(SWEEPS):
            self._preconditioner.apply(residual, change)
            self._solution.axpy(1.0, change)
            self._matrix.mult(self._solution, residual)
            residual.aypx(-1.0, self._rhs)
        return {"solution": np.array(self._solution.getArray())}

    def solve(self, request: Message) -> Message:
        self._weights.setArray(request["weights"])
        self._rhs.setArray(request["rhs"] * self._pattern["signs"] * request["weights"])
        krylov = self._krylov
        rtol, atol = request["reduction"], request["floor"]
        krylov.setTolerances(rtol=rtol, atol=atol)
        krylov.setFromOptions()
        # With looser ones, the test for a singular system would take its tiny load for zero.
        krylov.setTolerances(rtol=min(rtol, krylov.rtol), atol=min(atol, krylov.atol))
        krylov.solve(self._rhs, self._solution)
        return {
            "solution": np.array(self._solution.getArray()),
            "iterations": krylov.getIterationNumber(),
            "isConverged": krylov.getConvergedReason() > 0,
        }
