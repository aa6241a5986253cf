"""Hand Hydra the flags that only inspect the configuration: --cfg, --info, tab completion."""

import argparse
import os
import re
from pathlib import Path

from hydra import version
from hydra._internal.hydra import Hydra
from omegaconf import OmegaConf

from flowshop.evaluation.errors import InputError
from flowshop.pipelines.cli.flags import make_parser
from flowshop.pipelines.configuration.config import Composer
from flowshop.pipelines.configuration.groups import GROUPS, Folders
from flowshop.pipelines.configuration.keys import unknown_key
from flowshop.pipelines.configuration.loader import HYDRA_ERRORS, Loader
from flowshop.pipelines.configuration.overrides import quote_text_value

_ABSENT = object()


def handle_hydra_flags(flags: argparse.Namespace, folders: Folders, stored: Path | None) -> int:
    """Have Hydra print what the flags ask for, and return the exit status."""
    loader = Loader(folders, stored)
    overrides = [quote_text_value(each) for each in flags.overrides]
    if flags.cfg or flags.info:  # compose it ourselves first, since our errors are clearer than Hydra's
        composer = Composer(folders, stored)
        values = composer.config(flags.overrides).values
        tree = composer.whole(flags.overrides)
        if flags.package and OmegaConf.select(tree, flags.package, default=_ABSENT) is _ABSENT:
            raise unknown_key(flags.package, values)
    version.setbase("1.3")
    hydra, name = Hydra("flowshop", loader), loader.name
    if flags.cfg:
        hydra.show_cfg(name, overrides, flags.cfg, flags.package, flags.resolve)
    elif flags.info:
        hydra.show_info(flags.info, name, overrides)
    elif flags.hydra_help:
        hydra.hydra_help(name, make_parser(), argparse.Namespace(overrides=[]))
    else:
        _complete(hydra, name, overrides)
    return 0


def _complete(hydra: Hydra, name: str, request: list[str]) -> None:
    """Install or uninstall tab completion, or print the completions of the line in COMP_LINE."""
    if len(request) != 1 or not re.fullmatch("(install|uninstall|query)=(bash|zsh|fish)", request[0]):
        raise InputError("-sc takes install=SHELL or uninstall=SHELL, for bash, zsh or fish.")
    if words := os.environ.get("COMP_LINE", "").split(" ")[1:]:
        # Hydra cannot parse an unquoted path, so pass it only the choices of options, which decide what keys
        # there are.
        choices = [word for word in words[:-1] if word.partition("=")[0] in GROUPS]
        os.environ["COMP_LINE"] = " ".join(["flowshop", *choices, words[-1]])
    try:
        hydra.shell_completion(name, request)
    except HYDRA_ERRORS:
        print()  # a message would garble the line being typed
