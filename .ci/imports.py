"""Fail unless imports go one way, pipelines -> operators -> evaluation, with Hydra and MLflow at the top.

The readers are imported only through their package.
"""

import ast
import sys
from collections.abc import Iterator
from pathlib import Path

FRAMEWORKS = ("hydra", "hydra_plugins", "omegaconf", "mlflow", "flowshop.conf", "flowshop.pipelines")
READERS = "flowshop.evaluation.readers."
BARRED = {"evaluation": (*FRAMEWORKS, "flowshop.operators"), "operators": FRAMEWORKS, "pipelines": ()}


def faults(root: Path) -> Iterator[str]:
    for package, barred in BARRED.items():
        for file in sorted((root / package).rglob("*.py")):
            for line, name in _imports(file):
                # A relative import would escape this check.
                if name.startswith((".", *(f"{each}." for each in barred))) or _is_past_door(file, name):
                    yield f"{file.relative_to(root)}:{line}: {package} may not import {name[:-1]}"


def _is_past_door(file: Path, name: str) -> bool:
    """Whether a module outside the readers imports from one within."""
    inner = name.startswith(READERS) and name.removeprefix(READERS).count(".") > 1
    return inner and "readers" not in file.parts


def _imports(file: Path) -> Iterator[tuple[int, str]]:
    """Each imported name, in full and with a closing dot."""
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            yield from ((node.lineno, f"{alias.name}.") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = "." * node.level + (f"{node.module}." if node.module else "")
            yield from ((node.lineno, f"{module}{alias.name}.") for alias in node.names)


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(__file__).resolve().parents[1])) or 0)
