"""Answers the requests that src/petsc/distributed-system.ts makes."""

import ctypes
from typing import Dict, List

import numpy as np
from petsc4py import PETSc

from channel import Channel, Message
from system import System


def broadcast(data: bytes) -> bytes:
    """What rank 0 has, on every rank. A vector carries it, which spares users mpi4py."""
    source = PETSc.Vec().createWithArray(np.array(list(data), dtype=float), (len(data), None))
    scatter, copy = PETSc.Scatter.toAll(source)
    scatter.scatter(source, copy)
    return bytes(copy.getArray().astype(np.uint8))


def unused(names: List[str]) -> List[str]:
    """The options that PETSc has not read. petsc4py 3.18 has no call for this."""
    library, is_used = ctypes.CDLL(PETSc.__file__), ctypes.c_int()

    def was_read(name: str) -> bool:
        library.PetscOptionsUsed(None, name.encode(), ctypes.byref(is_used))
        return bool(is_used.value)

    return [name for name in names if not was_read(name)]


def answer(request: Message, systems: Dict[int, System]) -> Message:
    task = request["task"]
    if task == "options":
        for name, value in request["options"].items():
            PETSc.Options().setValue(name, value)
    elif task == "unused":
        return {"names": unused(request["names"])}
    elif task == "pattern":
        systems[request["system"]] = System(request)
    elif task == "values":
        systems[request["system"]].refill(request)
    elif task == "estimate":
        return systems[request["system"]].estimate(request)
    elif task == "solve":
        return systems[request["system"]].solve(request)
    else:
        raise ValueError(f"Unknown task {task}")
    return {}


def serve(channel: Channel) -> None:
    systems: Dict[int, System] = {}
    while (request := channel.receive()) is not None:
        try:
            channel.send(answer(request, systems))
        except Exception as error:
            # Other ranks may be waiting for this one, so Fissura ends them all.
            channel.send({"error": f"{type(error).__name__}: {error}"})
