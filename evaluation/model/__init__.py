"""The problem and its solutions, as frozen plain data. Nothing here reads a file or runs a kernel."""
