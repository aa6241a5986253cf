"""Launchers, which run a sweep's tasks and pass on their reports.

- `choice` picks the launcher that the configuration asks for.
- `serial` runs tasks in this process.
- `workers` runs them in a pool of processes, whose program is `worker`.
- `cluster` runs them through submitit, as on Slurm.
"""
