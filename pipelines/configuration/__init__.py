"""From overrides as typed to a configuration. An override goes one way:

`overrides` reads it, `loader` has Hydra compose the options that it chooses, `keys` sets its value in that
tree, and `config` resolves the tree. `groups` has what there is to choose from, and `checks` a value's type.
"""
