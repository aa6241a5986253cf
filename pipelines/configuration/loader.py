"""Compose option files with Hydra, but without its global state, so that `solve` works inside a Hydra app."""

import copy
import functools
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import yaml
from hydra import version
from hydra._internal.config_loader_impl import ConfigLoaderImpl
from hydra._internal.config_repository import CachingConfigRepository, IConfigRepository
from hydra._internal.defaults_list import create_defaults_list
from hydra._internal.utils import create_config_search_path
from hydra.core.config_search_path import SearchPathQuery
from hydra.core.config_store import ConfigStore
from hydra.core.default_element import ResultDefault
from hydra.core.override_parser.types import Override
from hydra.errors import HydraException
from hydra.plugins.config_source import ConfigResult
from hydra.types import RunMode
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from flowshop.evaluation.errors import InputError, suggest
from flowshop.evaluation.readers import LINE_KEYS
from flowshop.pipelines.configuration.groups import BUILT_IN, Folders

# What composing raises for a wrong override or file.
HYDRA_ERRORS = (HydraException, OmegaConfBaseException, yaml.YAMLError, ValueError, OSError)
_COMPOSING_LOCK = threading.RLock()


class Tree(NamedTuple):
    """What Hydra composes from a choice of options, before any other override is applied."""

    job: DictConfig  # flowshop's keys, with their interpolations not yet resolved
    choices: dict[str, Any]  # the option chosen in each group
    whole: DictConfig | None  # the same with Hydra's own settings, if those were composed


@functools.cache
def defaults() -> dict[str, Any]:
    """Return the default of every key, from conf/config.yaml and the readers' `LINE_KEYS`."""
    keys: dict[str, Any] = yaml.safe_load((BUILT_IN / "config.yaml").read_text(encoding="utf-8"))
    keys["line"] = {key: line_key.default for key, line_key in LINE_KEYS.items()}
    return {key: value for key, value in keys.items() if key != "defaults"}


class Loader(ConfigLoaderImpl):
    """Hydra's loader for conf/, the user's folders and a stored config.

    It adds the default of each missing key, since a stored config may be older than some keys.
    """

    def __init__(self, folders: Folders, stored: Path | None) -> None:
        self.folders = folders
        self.stored = stored
        self.name = stored.name if stored else "config"
        with as_input_error("load a plugin that is installed under hydra_plugins"):
            path = create_config_search_path(f"file://{stored.parent if stored else BUILT_IN}")
        for each in (BUILT_IN, *folders) if stored else folders:
            path.prepend("command-line", f"file://{each}", anchor=SearchPathQuery(provider="schema"))
        super().__init__(path)

    def chooses(self, override: Override) -> bool:
        """Return whether Hydra must apply an override: it chooses from a group, or is a Hydra setting."""
        key = override.key_or_group
        if override.is_hydra_override():
            return True
        if isinstance(override.value(), dict) or "." in key or key == "objective":
            return False
        # `+KEY=NAME` may choose from a group in `hydra.searchpath`, which is known only while composing.
        return self.repository.group_exists(key) or (override.is_add() and key not in defaults())

    def tree(self, choices: Sequence[Override]) -> Tree:
        """Compose the options that these overrides choose."""
        with _composing():
            lines = [str(each.input_line) for each in choices]
            try:
                whole = self.load_configuration(self.name, lines, RunMode.RUN, from_shell=False)
            except HydraException:
                for each in choices:
                    self._check_plugin(each)
                raise
        job = OmegaConf.masked_copy(whole, [str(key) for key in whole if key != "hydra"])
        OmegaConf.set_struct(job, True)
        return Tree(job, dict(whole.hydra.runtime.choices), whole)

    def _check_plugin(self, override: Override) -> None:
        """Raise InputError if an override chooses a launcher or a sweeper that is not installed."""
        group, name = override.key_or_group, str(override.value())
        if group not in ("hydra/launcher", "hydra/sweeper"):
            return
        known = self.get_group_options(group)
        if name not in known:
            if name.startswith("submitit") and "submitit_local" not in known:
                raise InputError(f"{group}={name} needs Hydra's plugin: pip install hydra-submitit-launcher")
            raise InputError(f"Unknown {group.partition('/')[2]} '{name}'. {suggest(name, known)}")

    def _compose_config_from_defaults_list(self, *given: Any, **named: Any) -> DictConfig:
        tree = super()._compose_config_from_defaults_list(*given, **named)
        _add_missing(tree, defaults())
        return tree


class BuiltInLoader(Loader):
    """A faster loader for conf/ alone. It reads each file once, and skips Hydra's slow settings if it can."""

    def __init__(self) -> None:
        super().__init__((), None)
        self._files = CachingConfigRepository(self.repository)

    def tree(self, choices: Sequence[Override]) -> Tree:
        """Compose the options that these overrides choose. `whole` is None unless one is a Hydra setting."""
        if any(each.is_hydra_override() for each in choices):
            return super().tree(choices)
        with _composing():
            listed = create_defaults_list(self._files, self.name, list(choices), False, skip_missing=False)
            tree = self._compose_config_from_defaults_list(listed.defaults, self._files)
            OmegaConf.set_struct(tree, True)
            self._apply_overrides_to_config(listed.config_overrides, tree)
        return Tree(tree, listed.overrides.known_choices, None)

    def _load_single_config(self, default: ResultDefault, repo: IConfigRepository) -> ConfigResult:
        return copy.deepcopy(super()._load_single_config(default, repo))  # composing would alter the cache


built_in_loader = functools.cache(BuiltInLoader)


@contextmanager
def as_input_error(doing: str) -> Iterator[None]:
    """Turn an error from Hydra, OmegaConf or YAML into a one-line InputError: "Cannot {doing}: ..."."""
    try:
        yield
    except InputError:
        raise
    except HYDRA_ERRORS as error:
        lines = str(error).strip().split("\n\n")[0].splitlines()[:4]
        text = " ".join(line.strip() for line in lines if "object_type=" not in line)
        raise InputError(f"Cannot {doing}: {text.replace('full_key:', 'in') or error.__cause__}") from None


@contextmanager
def _composing() -> Iterator[None]:
    """Set Hydra's global state up for our composing, and restore it afterwards.

    A Hydra app around us may have another compatibility level, and schemas of its own. Hydra would merge one
    that is named "config" into our configuration.
    """
    with _COMPOSING_LOCK, as_input_error("compose the configuration"):
        store, level = ConfigStore.instance(), version.VersionBase.instance()
        schemas, base = store.repo, level.version_base
        store.repo = {name: node for name, node in schemas.items() if name == "hydra" or name.startswith("_")}
        version.setbase("1.3")
        try:
            yield
        finally:
            store.repo, level.version_base = schemas, base


def _add_missing(tree: DictConfig, known: dict[str, Any]) -> None:
    """Add to the tree each key of `known` that it lacks, at any depth."""
    for key, default in known.items():
        if (node := tree._get_node(key)) is None:
            tree[key] = default
        elif isinstance(node, DictConfig) and isinstance(default, dict) and not node._is_none():
            _add_missing(node, default)
