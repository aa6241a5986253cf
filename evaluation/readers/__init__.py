"""From files as people keep them to instances, tables of rules and saved orders. This is the only way in.

files/                        a path as a `grid` of cells, within the `limits`
cells/                        what numbers and headings mean
tables/, sized/, structured/  the instances in a table, under a line of sizes, or in JSON
sources, parts, choice        what `instance=` names, all that a file holds, and the one that is wanted
rules/, start                 the other files that a run reads
"""

from flowshop.evaluation.readers.cells.measures import bare_name, short_names
from flowshop.evaluation.readers.cells.quantities import read_duration
from flowshop.evaluation.readers.draws import draw_times
from flowshop.evaluation.readers.files.access import is_file
from flowshop.evaluation.readers.hints import fold
from flowshop.evaluation.readers.messages import setting, typed
from flowshop.evaluation.readers.rules.equipment import equipment_from, read_equipment
from flowshop.evaluation.readers.rules.labels import Names
from flowshop.evaluation.readers.rules.settings import Setting, read_setting
from flowshop.evaluation.readers.rules.setups import read_setups
from flowshop.evaluation.readers.rules.shifts import Pattern, read_shifts
from flowshop.evaluation.readers.rules.waits import read_waits
from flowshop.evaluation.readers.sources import expand_instances, read_instance
from flowshop.evaluation.readers.start import Saved, match_order, read_saved, saved_in
from flowshop.evaluation.readers.tables.either import shared_name

__all__ = [
    "Names",
    "Pattern",
    "Saved",
    "Setting",
    "bare_name",
    "draw_times",
    "equipment_from",
    "expand_instances",
    "fold",
    "is_file",
    "match_order",
    "read_duration",
    "read_equipment",
    "read_instance",
    "read_saved",
    "read_setting",
    "read_setups",
    "read_shifts",
    "read_waits",
    "saved_in",
    "setting",
    "shared_name",
    "short_names",
    "typed",
]
