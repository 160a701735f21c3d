"""One MPI rank of Fissura's `petsc` solver. It serves requests until its connection closes."""

import ctypes
import glob
import json
import os
import signal
import sys
from typing import NoReturn

PR_SET_PDEATHSIG = 1
SYSTEM_PYTHON = "/usr/bin/python3"


def give_up(reason: str) -> NoReturn:
    """Fissura looks for this prefix among all that the launcher prints."""
    sys.stderr.write(f"\nfissura-driver: {reason}\n")
    sys.exit(1)


def find_petsc4py() -> None:
    """PETSc's own builds, and Debian's, keep the module under PETSC_DIR and off the path."""
    home, arch = os.environ.get("PETSC_DIR"), os.environ.get("PETSC_ARCH", "")
    for each in [home] if home else sorted(glob.glob("/usr/lib/petscdir/*/*-real"), reverse=True):
        sys.path += [f"{each}/{arch}/lib", f"{each}/lib/python3/dist-packages"]


def main() -> None:
    if sys.platform == "linux":
        # A rank that waits for another would never notice that the launcher has been killed.
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)
    find_petsc4py()
    try:
        import petsc4py

        petsc4py.init(sys.argv[:1])
        from petsc4py import PETSc
        from channel import Channel
        from service import broadcast, serve
    except Exception as error:  # Another build of NumPy gives a ValueError.
        is_chosen = os.environ.get("FISSURA_PYTHON") or sys.executable == SYSTEM_PYTHON
        if not is_chosen and os.path.exists(SYSTEM_PYTHON):
            # The first Python on the path is often conda's or pyenv's, and PETSc the system's.
            os.execv(SYSTEM_PYTHON, [SYSTEM_PYTHON, "-B", *sys.argv])
        give_up(f"{sys.executable} cannot load PETSc ({error})")
    if PETSc.ScalarType().dtype != "float64":
        give_up("this PETSc is not built for real numbers in double precision")

    rank, size = PETSc.COMM_WORLD.getRank(), PETSc.COMM_WORLD.getSize()
    if size != int(sys.argv[1]):
        give_up(f"PETSc sees {size} of {sys.argv[1]} ranks, so the launcher belongs to another MPI")
    # The secret comes on standard input, since anyone can read a command line.
    address = json.loads(broadcast(sys.stdin.buffer.readline() if rank == 0 else b""))
    try:
        channel = Channel(address["host"], address["port"])
    except OSError as error:
        give_up(f"rank {rank} cannot reach Fissura at {address['host']} ({error})")
    channel.greet(address["secret"], rank)
    serve(channel)


main()
