"""Reading a file, be it text or a workbook, into grids of cells."""
