"""The four folders install under one name. pyproject.toml can map them, but cannot find their packages."""

from setuptools import find_namespace_packages, setup

# Each folder by itself, since a search from the top would also walk through .venv and build.
FOLDERS = ("conf", "evaluation", "operators", "pipelines")
inner = [f"{folder}.{name}" for folder in FOLDERS for name in find_namespace_packages(folder)]
setup(packages=[f"flowshop.{name}" for name in (*FOLDERS, *inner)])
