"""The winner as a preset, in a folder that `--config-dir` takes."""

from pathlib import Path
from typing import Any

from omegaconf import OmegaConf

from flowshop.pipelines.configuration.config import Config, as_text, compose
from flowshop.pipelines.configuration.groups import GROUPS, LIST_GROUPS, Folders, own_files
from flowshop.pipelines.wiring.stages import METHOD_KEYS

NAME = "tuned"


def render_preset(winner: Config, summary: str) -> bytes:
    """What the winner changes in the preset that it is based on."""
    base = [f"algorithm={winner['algorithm']}"]
    usual = compose(base, winner.folders)
    choices = {
        group: list(winner[group]) if group in LIST_GROUPS else next(iter(winner[group]))
        for group in GROUPS[1:]
        if list(winner[group]) != list(usual[group])
    }
    typed = (
        f"{group}={x if isinstance(x, str) else '[' + ','.join(x) + ']'}" for group, x in choices.items()
    )
    usual = compose([*base, *typed], winner.folders)
    node = {"defaults": [winner["algorithm"], *({f"override /{group}": x} for group, x in choices.items())]}
    node |= _changes({key: winner[key] for key in (*METHOD_KEYS[1:], "objective")}, usual.values)
    return f"# @package _global_\n# {' '.join(summary.split())}\n{OmegaConf.to_yaml(as_text(node))}".encode()


def copies(folders: Folders, output: Path) -> dict[Path, bytes]:
    """Return the user's options and modules by their place in `output`, so that it needs no other."""
    return {
        output / file.relative_to(folder): file.read_bytes()
        for folder in folders
        if folder != output.resolve()
        for file in own_files(folder)
    }


def _changes(values: dict[str, Any], usual: dict[str, Any]) -> dict[str, Any]:
    return {
        key: _changes(value, usual[key])
        if isinstance(value, dict) and isinstance(usual.get(key), dict)
        else value
        for key, value in values.items()
        if key not in usual or value != usual[key]
    }
