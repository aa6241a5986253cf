"""From overrides as typed to a configuration: overrides -> loader -> keys -> config."""
