"""Studies of many runs: sweeps, comparisons, tuning and the reproduction of papers.

- `sweep` is `flowshop -m`. `grid` expands its arguments into jobs, or `plugin_sweeper` gets them from a Hydra
  sweeper. `unused` drops the keys that a job would ignore, and `outputs` names the jobs' folders.
- `runner` turns each job into a `task` for one of the `launchers` or `plugins`, and skips those among the
  `finished_runs`. `progress` shows how far it is.
- `comparison`, `tuning` and `reproduction` are the commands `compare`, `tune` and `reproduce`. They share
  `command_options`, `curves`, `statistics` and `documents`.
- `view` links to the runs in MLflow's UI.
"""
