"""Compose a run's configuration from the overrides as they were typed.

An override passes through these modules in turn:

- `overrides` parses it, with Hydra's `grammar`.
- `loader` has Hydra compose the options that it chooses into a tree.
- `keys` sets its value in that tree, or `objective` does if it is about the objective.
- `config` directs these steps, and resolves the tree into a `Config`.

`groups` lists the options that there are to choose from, and `checks` checks the type of a value.
"""
