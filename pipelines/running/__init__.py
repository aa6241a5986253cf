"""One run, from its configuration to its result.

- `plan` reads and checks all that the run needs, with `shop` for the instance and `start` for a warm start.
- `run` carries the plan out. `supervisor` keeps the search in a thread, and `display` shows its progress.
- `result_building` checks what the search found, and makes the `Result`.
- `checkpoint` saves and restores the search. `archive` is its file format, and `rescoring` reads the
  checkpoints of earlier releases.
- `precompiling` compiles kernels before the search needs them.
"""
