"""Support for launchers and sweepers that are installed under `hydra_plugins`.

- `context` makes what Hydra would hand to a plugin.
- `launcher` runs our tasks through a launcher plugin.
"""
