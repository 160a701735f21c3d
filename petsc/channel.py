"""Messages between Fissura and one rank. src/io/node/mpi/messages.ts states their layout."""

import json
import socket
import struct
from typing import Any, Dict, Optional

import numpy as np

Message = Dict[str, Any]


class Channel:
    def __init__(self, host: str, port: int) -> None:
        self._socket = socket.create_connection((host, port), timeout=60)
        self._socket.settimeout(None)
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        self._stream = self._socket.makefile("rb")

    def greet(self, secret: str, rank: int) -> None:
        self._socket.sendall(secret.encode() + struct.pack("<I", rank))

    def receive(self) -> Optional[Message]:
        """The next message, or None once Fissura has gone."""
        try:
            (length,) = struct.unpack("<I", self._read(4))
            header = json.loads(self._read(length))
            message: Message = header["fields"]
            for name, kind, size in header["arrays"]:
                message[name] = np.frombuffer(self._read(size), dtype=kind)
            return message
        except (EOFError, ConnectionError):
            return None

    def send(self, message: Message) -> None:
        arrays = {name: each for name, each in message.items() if isinstance(each, np.ndarray)}
        header = {
            "fields": {name: each for name, each in message.items() if name not in arrays},
            "arrays": [[name, each.dtype.name, each.nbytes] for name, each in arrays.items()],
        }
        text = json.dumps(header).encode()
        self._socket.sendall(struct.pack("<I", len(text)) + text)
        for each in arrays.values():
            self._socket.sendall(each.tobytes())

    def _read(self, size: int) -> bytearray:
        data = bytearray(size)
        if self._stream.readinto(data) < size:
            raise EOFError
        return data
