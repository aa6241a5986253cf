"""Hydra's composition, apart from Hydra's global state, so that `solve` works inside another Hydra app."""

import copy
import functools
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import yaml
from hydra import version
from hydra._internal.config_loader_impl import ConfigLoaderImpl
from hydra._internal.config_repository import CachingConfigRepository, IConfigRepository
from hydra._internal.defaults_list import create_defaults_list
from hydra._internal.utils import create_config_search_path
from hydra.core.config_search_path import ConfigSearchPath, SearchPathQuery
from hydra.core.config_store import ConfigStore
from hydra.core.default_element import ResultDefault
from hydra.core.override_parser.types import Override
from hydra.errors import HydraException
from hydra.plugins.config_source import ConfigResult
from hydra.types import RunMode
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

import flowshop.conf

BUILT_IN = Path(flowshop.conf.__file__).parent
# What composing raises for a wrong override or file.
FAULTS = (HydraException, OmegaConfBaseException, yaml.YAMLError, ValueError, OSError)
_TURN = threading.Lock()


def load_tree(overrides: list[str], folder: Path | None, stored: Path | None) -> DictConfig:
    name = stored.name if stored else "config"
    with _TURN, _apart():
        loader = ConfigLoaderImpl(search_path(folder, stored))
        return loader.load_configuration(name, overrides, RunMode.RUN, from_shell=False)


def load_built_in(overrides: list[Override]) -> tuple[DictConfig, dict[str, Any]]:
    """The same tree and its choices without Hydra's own settings, which take most of the time to compose."""
    with _TURN, _apart():
        loader, files = _built_in()
        listed = create_defaults_list(files, "config", overrides, prepend_hydra=False, skip_missing=False)
        tree = loader._compose_config_from_defaults_list(listed.defaults, files)
    OmegaConf.set_struct(tree, True)
    loader._apply_overrides_to_config(listed.config_overrides, tree)
    return tree, listed.overrides.known_choices


class _CopyingLoader(ConfigLoaderImpl):
    def _load_single_config(self, default: ResultDefault, repo: IConfigRepository) -> ConfigResult:
        return copy.deepcopy(super()._load_single_config(default, repo))  # composing changes it


@functools.cache
def _built_in() -> tuple[ConfigLoaderImpl, CachingConfigRepository]:
    loader = _CopyingLoader(search_path(None, None))
    return loader, CachingConfigRepository(loader.repository)


def search_path(folder: Path | None, stored: Path | None) -> ConfigSearchPath:
    path = create_config_search_path(f"file://{stored.parent if stored else BUILT_IN}")
    for each in filter(None, [stored and BUILT_IN, folder]):
        path.prepend("command-line", f"file://{each}", anchor=SearchPathQuery(provider="schema"))
    return path


@contextmanager
def _apart() -> Iterator[None]:
    """Hide another app's compatibility level, and its schemas: Hydra would merge one named "config" in."""
    store, level = ConfigStore.instance(), version.VersionBase.instance()
    schemas, base = store.repo, level.version_base
    store.repo = {name: node for name, node in schemas.items() if name == "hydra" or name.startswith("_")}
    version.setbase("1.3")
    try:
        yield
    finally:
        store.repo, level.version_base = schemas, base
