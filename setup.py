"""The four folders install under one name. pyproject.toml can map them, but cannot find their packages."""

from setuptools import find_namespace_packages, setup

found = find_namespace_packages(include=["conf*", "evaluation*", "operators*", "pipelines*"])
setup(packages=[f"flowshop.{name}" for name in found])
