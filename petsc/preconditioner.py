"""The preconditioner of a system: MUMPS, or a field split made from the model's blocks.

A rank's rows come in parts: first the unknowns to eliminate, then one part for each split.
"""

from typing import List, Optional, Union

import numpy as np
from numpy.typing import NDArray
from petsc4py import PETSc

from channel import Message

Indices = NDArray[np.int32]
Values = NDArray[np.float64]


def set_defaults(prefix: str, **defaults: Union[str, float]) -> None:
    """Sets the options that the user has not."""
    options = PETSc.Options(prefix)
    for name, value in defaults.items():
        if not options.hasName(name):
            options.setValue(name, value)


def sparse_rows(starts: Indices, columns: Indices, values: Optional[Values]) -> PETSc.Mat:
    """A square matrix, from the rows of each rank."""
    size = (len(starts) - 1, None)
    values = np.zeros(len(columns)) if values is None else values
    return PETSc.Mat().createAIJ((size, size), csr=(starts, columns, values))


def build_preconditioner(matrix: PETSc.Mat, pattern: Message, request: Message) -> PETSc.PC:
    pc = PETSc.PC().create()
    pc.setOperators(matrix)
    if request["method"] == "mumps":
        use_mumps(pc, "")
    elif PETSc.Options().hasName("pc_type"):
        pc.setFromOptions()
    else:
        eliminate(pc, matrix, pattern, request)
    pc.setUp()
    return pc


def use_mumps(pc: PETSc.PC, prefix: str) -> None:
    pc.setOptionsPrefix(prefix or "direct_")
    # Contact delays many pivots, which takes more workspace than the analysis foresees.
    set_defaults(pc.getOptionsPrefix(), pc_type="lu", pc_factor_mat_solver_type="mumps")
    set_defaults(pc.getOptionsPrefix(), mat_mumps_icntl_14=100)
    pc.setFromOptions()


def ranges(matrix: PETSc.Mat, counts: List[int]) -> List[PETSc.IS]:
    starts = matrix.getOwnershipRange()[0] + np.cumsum([0] + counts)
    return [PETSc.IS().createStride(count, int(at), 1) for count, at in zip(counts, starts)]


def eliminate(pc: PETSc.PC, matrix: PETSc.Mat, pattern: Message, request: Message) -> None:
    """Removes interface fluxes and tractions by the approximate inverse that came with the values."""
    count = pattern["eliminatedCount"]
    local, rest = ranges(matrix, [count, matrix.getLocalSize()[0] - count])
    schur = matrix.createSubMatrix(rest, rest)
    if local.getSize() > 0:
        inverse = sparse_rows(pattern["inverseStart"], pattern["inverseColumns"], request["inverse"])
        inwards, outwards = matrix.createSubMatrix(local, rest), matrix.createSubMatrix(rest, local)
        schur.axpy(-1.0, outwards.matMult(inverse.matMult(inwards)))
    storage = schur.createVecLeft()
    storage.setArray(request["storage"])
    schur.setOption(PETSc.Mat.Option.NEW_NONZERO_ALLOCATION_ERR, False)
    schur.setDiagonal(storage, PETSc.InsertMode.ADD_VALUES)
    if local.getSize() == 0:
        pc.setOperators(schur)
        split(pc, schur, pattern, request)
        return

    pc.setType("fieldsplit")
    pc.setFieldSplitIS(("eliminated", local), ("rest", rest))
    pc.setFieldSplitType(PETSc.PC.CompositeType.SCHUR)
    pc.setFieldSplitSchurFactType(PETSc.PC.SchurFactType.FULL)
    pc.setFieldSplitSchurPreType(PETSc.PC.SchurPreType.USER, schur)
    pc.setFromOptions()
    pc.setUp()
    first, second = pc.getFieldSplitSubKSP()
    for each, operator in [(first, inverse), (second, schur)]:
        each.setType("preonly")
        each.setOperators(operator)
    first.getPC().setType("mat")
    split(second.getPC(), schur, pattern, request)


def split(pc: PETSc.PC, matrix: PETSc.Mat, pattern: Message, request: Message) -> None:
    """Treats the displacements, each field and the wells in turn."""
    parts = pattern["parts"]
    places = ranges(matrix, [part["count"] for part in parts])
    for part, place in zip(parts, places):
        place.setBlockSize(part["blockSize"])
    if len(parts) == 1:
        matrix.setBlockSize(parts[0]["blockSize"])
        treat(pc, parts[0], pattern, request)
        return
    pc.setType("fieldsplit")
    pc.setFieldSplitIS(*[(part["name"], place) for part, place in zip(parts, places)])
    pc.setFieldSplitType(PETSc.PC.CompositeType.MULTIPLICATIVE)
    pc.setUp()
    for part, krylov in zip(parts, pc.getFieldSplitSubKSP()):
        krylov.setType("preonly")
        treat(krylov.getPC(), part, pattern, request)


def treat(pc: PETSc.PC, part: Message, pattern: Message, request: Message) -> None:
    prefix = part["name"] + "_"
    if part["name"] == "small":
        use_mumps(pc, prefix)
        return
    pc.setOptionsPrefix(prefix)
    if request["multigrid"] == "gamg" and lacks_diagonal(pc.getOperators()[1]):
        # Its smoother would raise an error, which ends the run, where this merely fails to converge.
        pc.setType("jacobi")
        return
    set_defaults(prefix, pc_type=request["multigrid"])
    is_elastic = part["name"] == "displacement"
    kind = PETSc.Options(prefix).getString("pc_type")
    if kind == "hypre":
        # hypre's own defaults give dense coarse levels in 3D.
        own = prefix + "pc_hypre_boomeramg_"
        set_defaults(own, coarsen_type="HMIS", interp_type="ext+i", P_max=4)
        # One sweep each way, at half the cost of symmetric ones, takes a tenth more iterations.
        set_defaults(own, relax_type_down="SOR/Jacobi", relax_type_up="backward-SOR/Jacobi")
        set_defaults(own, no_CF=1)
        set_defaults(own, strong_threshold=0.6 if is_elastic else 0.4)
    if kind == "gamg":
        set_defaults(prefix, pc_gamg_threshold=0.01 if is_elastic else 0.05)
        if is_elastic:
            # An aggregate of one node has no rotation, and Gauss-Seidel would divide by that zero.
            set_defaults(prefix, mg_levels_pc_type="jacobi", mg_levels_esteig_ksp_type="gmres")
            add_rigid_motions(pc.getOperators()[1], pattern["positions"], part["blockSize"])
        else:
            # Chebyshev smoothing presumes real eigenvalues, which advection does not give.
            set_defaults(prefix, mg_levels_ksp_type="richardson", mg_levels_pc_type="sor")
    pc.setFromOptions()


def lacks_diagonal(matrix: PETSc.Mat) -> bool:
    diagonal = matrix.getDiagonal()
    diagonal.abs()
    return bool(diagonal.min()[1] == 0)


def add_rigid_motions(stiffness: PETSc.Mat, positions: Values, dim: int) -> None:
    points = PETSc.Vec().createWithArray(np.array(positions), (len(positions), None), bsize=dim)
    stiffness.setNearNullSpace(PETSc.NullSpace().createRigidBody(points))
