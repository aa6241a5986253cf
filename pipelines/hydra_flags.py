"""Hand Hydra the flags that only inspect the configuration: --cfg, --info, tab completion."""

import sys

import hydra

from flowshop.evaluation.errors import InputError
from flowshop.pipelines.config import BUILT_IN, compose
from flowshop.pipelines.overrides import protect


def answer(arguments: list[str]) -> int:
    completing = bool({"-sc", "--shell-completion"} & set(arguments))
    overrides = [each for each in arguments if "=" in each and not each.startswith("-")]
    if not completing and not any(
        each.startswith(("--config", "-cd", "-cn", "-cp", "-m", "--multirun")) for each in arguments
    ):
        compose(overrides)  # for our error messages
    sys.argv[1:] = arguments if completing else [protect(each) for each in arguments]
    hydra.main(str(BUILT_IN), "config", version_base="1.3")(_never_runs)()
    return 0


def _never_runs(_: object) -> None:
    raise InputError("These flags only inspect the configuration. See `flowshop --hydra-help`.")
