"""One run: its plan, its search under a supervisor, and its signals."""
