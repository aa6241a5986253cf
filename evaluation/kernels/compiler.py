"""The three ways to compile a function, and a disk cache that is safe to share, damage or outdate.

numba's own cache misses edits to a callee in another file, raises on a truncated file, and can pair
an index with the wrong code when processes write at once. Here each specialisation is one
checksummed file, named after everything that its code depends on.
"""

import contextlib
import functools
import hashlib
import importlib
import os
import pickle
import re
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from types import FunctionType
from typing import Any, TypeVar, cast

import llvmlite.binding as llvm
import numba
import platformdirs
from numba.core import compiler, event, serialize
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher

import flowshop.evaluation
from flowshop.evaluation.errors import InputError
from flowshop.evaluation.kernels.linking import Apart, PartPipeline, WholePipeline

Function = TypeVar("Function", bound=Callable[..., Any])

MISSING = "flowshop:missing"  # the numba event for a kernel that is not in the cache
_PATIENCE = 60  # seconds
_ROOT = Path(flowshop.evaluation.__file__).parents[1]
_IMPORT = re.compile(r"^from flowshop\.([\w.]+) import (\w*)", re.MULTILINE)
_ENDINGS = (".py", "/__init__.py")
_COMPILED = re.compile(r"numba|@kernel|@inline|@shared|# kernels read")
# Without numba's runtime there is no reference counting in inner loops, and no allocation either.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def check_compiler() -> None:
    if numba.config.DISABLE_JIT:
        raise InputError(
            "NUMBA_DISABLE_JIT is set, but flowshop's kernels are vector code that only runs compiled. "
            "Unset it. To debug a numba function of your own, call its py_func."
        )


class _Kernel(CPUDispatcher):  # type: ignore[misc]
    """Other kernels call its `part`, which is the same function without machine code of its own."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self.part = _dispatcher(function)
        # Left unsaid, `forceinline` would be the first caller's, and `mark_constant` would skip the kernel.
        options = {"nopython": True, "nogil": True, "forceinline": False, **_OPTIONS}
        super().__init__(function, targetoptions=options, pipeline_class=WholePipeline)
        self._cache = _Cache(function)

    def compile(self, signature: Any) -> Any:
        with global_compiler_lock, self._cache.turn(signature, self.targetctx):
            return super().compile(signature)

    @property
    def _numba_type_(self) -> Any:
        return self.part._numba_type_


class _Shared(_Kernel):
    """Other kernels call its machine code."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        _without_literals(self)

    def add_overload(self, compiled: Any) -> None:
        super().add_overload(compiled)
        function, signature, name = self.py_func, compiled.signature.args, compiled.fndesc.mangled_name
        symbol = self._cache.file(signature, compiled.codegen).name.replace("-", "_")
        llvm.add_symbol(symbol, compiled.library.get_pointer_to_function(name))
        compiled.library.apart = Apart(function.__module__, function.__name__, signature, name, symbol)

    @property
    def _numba_type_(self) -> Any:
        return numba.types.Dispatcher(self)


def cache_folder() -> Path:
    return Path(os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir()) / "flowshop"


def kernel(function: Function) -> Function:
    """Compile on first use, for calls from Python or from kernels. Releases the GIL; cannot allocate."""
    return function if numba.config.DISABLE_JIT else cast(Function, _Kernel(function))


def shared(function: Function) -> Function:
    """A `kernel` that is compiled once for all its callers."""
    return function if numba.config.DISABLE_JIT else cast(Function, _Shared(function))


def inline(function: Function) -> Function:
    """Compile into the kernels that call it. Python cannot call it."""
    return cast(Function, _dispatcher(function, forceinline=True))


@functools.cache
def interpreted(function: Function) -> Function:
    """A kernel without vectors, and all that it calls, as plain Python."""
    plain = function.py_func  # type: ignore[attr-defined]
    names = plain.__globals__
    calls = {x: interpreted(names[x]) for x in plain.__code__.co_names if hasattr(names.get(x), "py_func")}
    return cast(Function, FunctionType(plain.__code__, names | calls))


def compiling() -> bool:
    """Whether another thread is."""
    if free := global_compiler_lock._lock.acquire(blocking=False):
        global_compiler_lock._lock.release()
    return not free


def _dispatcher(function: Callable[..., Any], **options: bool) -> Any:
    dispatcher = numba.njit(
        function, pipeline_class=PartPipeline, no_cpython_wrapper=True, **options, **_OPTIONS
    )
    return function if dispatcher is function else _without_literals(dispatcher)  # see `check_compiler`


def _without_literals(dispatcher: Any) -> Any:
    """numba would compile a function once more for each constant that it is called with."""
    resolve = dispatcher.get_call_template
    dispatcher.get_call_template = lambda given, named: resolve([*map(numba.types.unliteral, given)], named)
    return dispatcher


@functools.cache
def _sources(file: Path) -> frozenset[Path]:
    """A file, and every file that it imports with compiled code, or with constants that kernels read."""
    modules = (each for module, name in _IMPORT.findall(_text(file)) for each in (module, f"{module}.{name}"))
    imported = [_ROOT / f"{module.replace('.', '/')}{end}" for module in modules for end in _ENDINGS]
    compiled = [path for path in imported if path.is_file() and _COMPILED.search(_text(path))]
    return frozenset([file]).union(*map(_sources, compiled))


@functools.cache
def _text(file: Path) -> str:
    return file.read_text(encoding="utf-8")


class _Cache:
    """The part of numba's cache interface that a dispatcher uses."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._name = function.__name__
        # Read now, so that the key describes the code in memory even if the files change later.
        self._texts = sorted(map(_text, _sources(Path(function.__code__.co_filename))))
        self.cache_path = cache_folder()

    def file(self, signature: Any, codegen: Any) -> Path:
        checks = numba.config.BOUNDSCHECK, int(numba.config.OPT)
        key = (
            str(tuple(signature)),
            codegen.magic_tuple(),
            self._texts,
            numba.__version__,
            sys.version,
            checks,
        )
        return self.cache_path / f"{self._name}-{hashlib.sha256(repr(key).encode()).hexdigest()[:24]}"

    @contextlib.contextmanager
    def turn(self, signature: Any, context: Any) -> Iterator[None]:
        """While another process compiles the same, wait for its result instead."""
        file = self.file(signature, context.codegen())
        with contextlib.ExitStack() as stack:
            if not file.exists():
                from filelock import FileLock

                event.start_event(MISSING)
                with contextlib.suppress(OSError, NotImplementedError):  # a timeout too: then both compile
                    self.cache_path.mkdir(parents=True, exist_ok=True)
                    stack.enter_context(FileLock(self.cache_path / "locks" / file.name, _PATIENCE))
            yield

    def load_overload(self, signature: Any, context: Any) -> Any:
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
        code = serialize.dumps((compiled.library.needs, compiled._reduce()))
        with contextlib.suppress(OSError):  # without a cache the next run only compiles again
            self.cache_path.mkdir(parents=True, exist_ok=True)
            with tempfile.NamedTemporaryFile(dir=self.cache_path, delete=False) as partial:
                partial.write(hashlib.sha256(code).digest() + code)
            Path(partial.name).replace(self.file(signature, compiled.codegen))
