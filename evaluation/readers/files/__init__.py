"""From a path to grids of cells."""
