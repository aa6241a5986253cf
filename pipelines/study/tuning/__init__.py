"""`flowshop tune`: search a space of settings with Optuna, and test the winner on held-out instances.

- `space` reads the arguments, and `trials` runs Optuna's study, by way of `runs`.
- `validation` compares the winner with the default, and `preset` writes it as a preset.
- `record` logs the tuning to MLflow.
- `command` puts all this together.
"""
