"""Launchers and sweepers that are installed under `hydra_plugins`."""
