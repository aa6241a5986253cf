"""Record runs in MLflow, which is imported only when a store is opened.

- `run` is one tracked run. `opener` opens it in a thread, and `guard` keeps the store's faults from the
  search, with the time limits of `deadline`.
- `entries` and `parameters` convert settings and results to what MLflow accepts.
- `store` opens a store and reads from it, `location` says where it is, and `database` looks after its SQLite
  file.
"""
