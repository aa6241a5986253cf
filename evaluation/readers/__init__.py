"""From files as people keep them to instances, tables of rules and saved orders. This is the only way in.

files/                        a path as a `grid` of cells, within the `limits`
cells/                        what numbers and headings mean
tables/, sized/, structured/  the instances in a table, under a line of sizes, or in JSON
header                        the search for a table's header
sources, instance_file        what `instance=` names; the instance in a file
parts, choice                 all that a file holds, and the one that is wanted
other_parts                   what becomes of a file's other sheets and tables
side_tables/                  the one reader of tables beside the orders, driven by their schemas
rules/                        from the `line.*` keys and those tables to a shop's rules
start                         a saved order of jobs
"""

from typing import Any

from flowshop.evaluation.model.instance import Equipment
from flowshop.evaluation.readers.cells.measures import short_names
from flowshop.evaluation.readers.files.access import is_file
from flowshop.evaluation.readers.hints import fold
from flowshop.evaluation.readers.messages import typed
from flowshop.evaluation.readers.rules.layout_draft import pick_machines
from flowshop.evaluation.readers.rules.line import LINE_KEYS, read_line
from flowshop.evaluation.readers.side_tables.log import TableUse, logging_tables
from flowshop.evaluation.readers.side_tables.names import Names
from flowshop.evaluation.readers.sources import expand_instances, read_instance
from flowshop.evaluation.readers.start import Saved, match_order, read_saved, saved_in

__all__ = [
    "LINE_KEYS",
    "Names",
    "Saved",
    "TableUse",
    "equipment_from",
    "expand_instances",
    "fold",
    "is_file",
    "logging_tables",
    "match_order",
    "pick_machines",
    "read_instance",
    "read_line",
    "read_saved",
    "saved_in",
    "short_names",
    "typed",
]


def equipment_from(rows: Any) -> Equipment:
    """Return the table of machines that Python gives as a DataFrame or as a mapping for each row."""
    from flowshop.evaluation.readers.rules import machine_table  # slow to import

    return machine_table.equipment_from(rows)
