"""The configurations of a sweep's jobs, without Hydra's tenth of a second for each."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

from hydra._internal.config_loader_impl import ConfigLoaderImpl
from hydra.core.override_parser.types import Override
from hydra.errors import HydraException
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from flowshop.pipelines.configuration.config import GROUPS, Config, compose, from_hydra, load, parse
from flowshop.pipelines.configuration.overrides import protect

_MOST_TREES = 200


class Composer:
    """Gives what `compose` gives. Jobs with the same options share a tree and write their values in it."""

    def __init__(self, folder: Path | None, stored: Path | None) -> None:
        self._folder, self._stored = folder, stored
        self._trees: dict[tuple[str, ...], tuple[DictConfig, Mapping[str, Any]]] = {}

    def config(self, overrides: Sequence[str]) -> Config:
        parsed = [_parse(each) for each in overrides]
        shape = self.shape(overrides)
        if shape not in self._trees:
            if len(self._trees) == _MOST_TREES:
                self._trees.popitem()
            whole, _ = load(overrides, self._folder, self._stored)
            job = OmegaConf.masked_copy(whole, [str(key) for key in whole if key != "hydra"])
            self._trees[shape] = job, dict(whole.hydra.runtime.choices)
        tree, choices = self._trees[shape]
        try:
            ConfigLoaderImpl._apply_overrides_to_config(list(filter(_only_sets_a_value, parsed)), tree)
        except (HydraException, OmegaConfBaseException):
            return compose(overrides, self._folder, self._stored)  # for its message
        return from_hydra(tree, choices, parsed, self._folder)

    def hydra(self, overrides: Sequence[str]) -> DictConfig:
        """Hydra's own settings, the launcher among them."""
        settings: DictConfig = load(overrides, self._folder, self._stored)[0].hydra
        return settings

    @staticmethod
    def shape(overrides: Sequence[str]) -> tuple[str, ...]:
        """The overrides without the values that cannot change which keys there are."""
        return tuple(
            each.partition("=")[0] if _only_sets_a_value(_parse(each)) else each for each in overrides
        )


@lru_cache(maxsize=256)
def _parse(override: str) -> Override:
    return parse([protect(override)])[0]


def _only_sets_a_value(override: Override) -> bool:
    return not (
        override.key_or_group in GROUPS
        or override.is_hydra_override()
        or override.is_sweep_override()
        or override.is_add()
        or override.is_force_add()
        or override.is_delete()
        or isinstance(override.value(), dict)
    )
