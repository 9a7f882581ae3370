"""Child processes that stay alive and answer requests over pipes.

A Go runtime that is loaded into Python does not survive a fork, and starting the command
for each sound takes longer than the analysis. A child ends when its standard input does,
so none outlives this process, however that ends.
"""

from __future__ import annotations

import atexit
import contextlib
import io
import json
import os
import shutil
import subprocess
import threading
from pathlib import Path
from typing import Any

from ._errors import ProsodyError, UsageError


def program() -> str:
    """Returns the path of the command: the one in this package, or else one on the PATH."""
    found = shutil.which("prosody", path=Path(__file__).parent / "bin") or shutil.which("prosody")
    if found is None:
        raise ProsodyError("the program prosody was not found; install this package from its wheel")
    return found


class _Child:
    """Serves one caller at a time. Its pipes have no buffers for a fork to write out twice."""

    def __init__(self) -> None:
        # In a session of its own, it is spared the Ctrl-C that an interactive Python survives.
        self.process = subprocess.Popen(
            [program(), "pipe"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0, start_new_session=True
        )
        assert isinstance(self.process.stdin, io.FileIO) and isinstance(self.process.stdout, io.FileIO)
        self.requests, self.replies = self.process.stdin, self.process.stdout

    def exchange(self, request: bytes) -> tuple[dict[str, Any], bytearray]:
        unsent = memoryview(request)
        while unsent:
            unsent = unsent[os.write(self.requests.fileno(), unsent) :]
        received = bytearray()
        while b"\n" not in received:
            received += self._read()
        line, _, tables = received.partition(b"\n")
        reply = json.loads(line)
        while len(tables) < sum(reply.get("sizes", [])):
            tables += self._read()
        return reply, tables

    def _read(self) -> bytes:
        data = os.read(self.replies.fileno(), 1 << 16)
        if not data:
            raise BrokenPipeError
        return data

    def let_go(self) -> None:
        self.requests.close()
        self.replies.close()

    def stop(self) -> None:
        self.let_go()
        self.process.kill()
        self.process.wait()


class _Pool:
    """As many children as there have been callers at once."""

    def __init__(self) -> None:
        self.lock = threading.Lock()
        self.all: list[_Child] = []
        self.idle: list[_Child] = []

    def exchange(self, request: bytes) -> tuple[dict[str, Any], bytearray]:
        child = self._take()
        try:
            answer = child.exchange(request)
        except BaseException:  # its next reply would be to this request
            self._drop(child)
            raise
        with self.lock:
            self.idle.append(child)
        return answer

    def _take(self) -> _Child:
        with self.lock:
            if not self.idle:
                self.all.append(_Child())
                return self.all[-1]
            return self.idle.pop()

    def _drop(self, child: _Child) -> None:
        with self.lock:
            child.stop()
            self.all = [other for other in self.all if other is not child]

    def close(self) -> None:
        for child in self.all:
            self._drop(child)
        self.idle = []

    def after_fork(self) -> None:
        """Leaves the children to the parent."""
        for child in self.all:
            child.let_go()
            child.process.returncode = 0  # so that nothing here waits for it
        self.all, self.idle = [], []
        self.lock.release()


_pool = _Pool()
atexit.register(_pool.close)
if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_pool.lock.acquire, after_in_parent=_pool.lock.release, after_in_child=_pool.after_fork)


def ask(command: str, flags: list[str], path: str, sound: bytes) -> tuple[list[str], dict[str, str]]:
    """Returns the warnings about a recording, and its tables by level: f0 in CSV, and the others in JSON."""
    header = {"command": command, "flags": flags, "folder": os.getcwd(), "path": path, "size": len(sound)}
    request = json.dumps({**header, "typed": True}).encode() + b"\n" + sound
    for _ in range(2):  # an idle child may have been killed
        with contextlib.suppress(BrokenPipeError):
            reply, data = _pool.exchange(request)
            break
    else:
        raise ProsodyError("the program prosody stopped without an answer; check that there is enough memory")
    if "error" in reply:
        raise (UsageError if reply.get("usage") else ProsodyError)(reply["error"])
    tables, start = {}, 0
    for level, size in zip(reply.get("levels", []), reply.get("sizes", []), strict=True):
        tables[level], start = data[start : start + size].decode(errors="replace"), start + size
    return reply.get("warnings", []), tables
