"""Planners' tables as instances."""
