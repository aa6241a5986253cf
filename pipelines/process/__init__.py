"""The process's signals, and threads that do not hold up its exit."""
