"""From files as people keep them to instances, tables of rules and saved orders. This is the only way in.

files/                        a path as a `grid` of cells, within the `limits`
cells/                        what numbers and headings mean
tables/, sized/, structured/  the instances in a table, under a line of sizes, or in JSON
sources, parts, choice        what `instance=` names, all that a file holds, and the one that is wanted
rules/, start                 the other files that a run reads
"""

from flowshop.evaluation.readers.cells.quantities import read_duration
from flowshop.evaluation.readers.draws import draw_times
from flowshop.evaluation.readers.files.access import is_file
from flowshop.evaluation.readers.rules.setups import read_setups
from flowshop.evaluation.readers.rules.waits import read_waits
from flowshop.evaluation.readers.sources import expand_instances, load_instance
from flowshop.evaluation.readers.start import match_order, read_order

__all__ = [
    "draw_times",
    "expand_instances",
    "is_file",
    "load_instance",
    "match_order",
    "read_duration",
    "read_order",
    "read_setups",
    "read_waits",
]
