"""A sweeper that optimises one key after another, and writes each value that it gets to seen.json."""

import json
from pathlib import Path

from hydra.core.config_store import ConfigStore
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.plugins import Plugins
from hydra.plugins.sweeper import Sweeper

ConfigStore.instance().store("tiny", {"_target_": f"{__name__}.Tiny"}, "hydra/sweeper")


class Tiny(Sweeper):
    def setup(self, *, hydra_context, task_function, config):
        self.config, self.hydra_context = config, hydra_context
        self.launcher = Plugins.instance().instantiate_launcher(hydra_context, task_function, config)

    def sweep(self, arguments):
        space = {
            each.get_key_element(): values(each)
            for each in OverridesParser.create().parse_overrides(arguments)
        }
        best, seen = {key: options[0] for key, options in space.items()}, []
        for key, options in ((key, options) for key, options in space.items() if options[1:]):
            batch = [[f"{name}={value}" for name, value in (best | {key: each}).items()] for each in options]
            self.validate_batch_is_legal(batch)
            found = [each.return_value for each in self.launcher.launch(batch, initial_job_idx=len(seen))]
            best[key], seen = options[found.index(min(found))], seen + found
        Path("seen.json").write_text(json.dumps(seen))


def values(override):
    if override.is_interval_sweep():
        return [override.value().start, override.value().end]
    if override.is_sweep_override():
        return list(override.sweep_string_iterator())
    return [override.get_value_element_as_str()]
