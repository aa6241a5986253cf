"""A disk cache of compiled kernels that is safe to share, damage or outdate.

numba's own cache misses edits to a callee in another file, raises on a truncated file, and can pair
an index with the wrong code when processes write at once. Here each specialisation is one
checksummed file, named after everything that its code depends on.
"""

import contextlib
import hashlib
import importlib
import os
import pickle
import sys
import uuid
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import llvmlite
import numba
from numba.core import compiler, event, serialize

from flowshop.evaluation.compiler.cache_folder import cache_folder
from flowshop.evaluation.compiler.digest import digest
from flowshop.evaluation.compiler.events import MISSING

_LOCK_TIMEOUT = 60  # seconds


class Cache:
    """One kernel's files, behind the part of numba's cache interface that a dispatcher uses."""

    def __init__(self, kernel: Any) -> None:
        self._kernel = kernel
        self._files: dict[tuple[Any, ...], Path] = {}
        self.cache_path = cache_folder()

    def file(self, signature: Any, codegen: Any) -> Path:
        """Return the file for these argument types, whether or not it exists."""
        signature = tuple(signature)
        if signature not in self._files:
            versions = numba.__version__, llvmlite.__version__, sys.version
            options = numba.config.BOUNDSCHECK, int(numba.config.OPT)
            key = digest(self._kernel, signature), codegen.magic_tuple(), versions, options
            name = f"{self._kernel.__name__}-{hashlib.sha256(repr(key).encode()).hexdigest()[:24]}"
            self._files[signature] = self.cache_path / name
        return self._files[signature]

    @contextlib.contextmanager
    def compile_lock(self, signature: Any, context: Any) -> Iterator[None]:
        """Lock the kernel's file if it is missing, so that one process compiles it while the others wait."""
        file = self.file(signature, context.codegen())
        with contextlib.ExitStack() as stack:
            if not os.path.exists(file):  # noqa: PTH110 (`Path.exists` raises for a folder that is denied)
                from filelock import FileLock

                event.start_event(MISSING)
                with contextlib.suppress(OSError, NotImplementedError):  # a timeout too: then both compile
                    self.cache_path.mkdir(parents=True, exist_ok=True)
                    stack.enter_context(FileLock(self.cache_path / "locks" / file.name, _LOCK_TIMEOUT))
            yield

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Return the compiled kernel from its file, or None if that is missing or damaged."""
        # No `context.refresh()`: only compiling needs it, and it takes 0.3 s to import SciPy.
        try:
            stored = self.file(signature, context.codegen()).read_bytes()
        except OSError:
            return None
        if hashlib.sha256(stored[32:]).digest() != stored[:32]:
            return None
        needs, state = pickle.loads(stored[32:])
        for each in needs:
            getattr(importlib.import_module(each.module), each.kernel).compile(each.signature)
        return compiler.CompileResult._rebuild(context, *state)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        """Write the compiled kernel to its file in one step, with a checksum."""
        code = serialize.dumps((compiled.library.needs, compiled._reduce()))
        # Not `tempfile`: on Windows it tries a folder that is denied again and again, for hours.
        draft = self.cache_path / f".{uuid.uuid4().hex}.part"
        with contextlib.suppress(OSError):  # without a cache the next run only compiles again
            self.cache_path.mkdir(parents=True, exist_ok=True)
            try:
                draft.write_bytes(hashlib.sha256(code).digest() + code)
                draft.replace(self.file(signature, compiled.codegen))
            finally:
                draft.unlink(missing_ok=True)
