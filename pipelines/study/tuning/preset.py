"""The winner as a preset, in a folder that `--config-dir` takes."""

from pathlib import Path
from typing import Any

from omegaconf import OmegaConf

from flowshop.pipelines.configuration.config import Config, compose, escape_interpolations
from flowshop.pipelines.configuration.groups import GROUPS, LIST_GROUPS, Folders, own_files
from flowshop.pipelines.wiring.stages import METHOD_KEYS

NAME = "tuned"


def render_preset(winner: Config, summary: str) -> bytes:
    """Return the YAML of a preset that builds on the winner's, and holds only what the winner changes."""
    base = [f"algorithm={winner['algorithm']}"]
    usual = compose(base, winner.folders)
    choices = {
        group: list(winner[group]) if group in LIST_GROUPS else next(iter(winner[group]))
        for group in GROUPS[1:]
        if list(winner[group]) != list(usual[group])
    }
    typed = [_choice_override(group, choice) for group, choice in choices.items()]
    usual = compose([*base, *typed], winner.folders)
    overrides = [{f"override /{group}": choice} for group, choice in choices.items()]
    node = {"defaults": [winner["algorithm"], *overrides]}
    node |= _changes({key: winner[key] for key in (*METHOD_KEYS[1:], "objective")}, usual.values)
    body = OmegaConf.to_yaml(escape_interpolations(node))
    return f"# @package _global_\n# {' '.join(summary.split())}\n{body}".encode()


def _choice_override(group: str, choice: str | list[str]) -> str:
    """Return the override that chooses one option of a group, or a list of them."""
    return f"{group}={choice}" if isinstance(choice, str) else f"{group}=[{','.join(choice)}]"


def copies(folders: Folders, output: Path) -> dict[Path, bytes]:
    """Return the user's option files and modules by their paths in `output`, which then stands alone."""
    return {
        output / file.relative_to(folder): file.read_bytes()
        for folder in folders
        if folder != output.resolve()
        for file in own_files(folder)
    }


def _changes(values: dict[str, Any], usual: dict[str, Any]) -> dict[str, Any]:
    """Return the nested values that differ from the `usual` ones."""
    return {
        key: _changes(value, usual[key])
        if isinstance(value, dict) and isinstance(usual.get(key), dict)
        else value
        for key, value in values.items()
        if key not in usual or value != usual[key]
    }
