"""Files to instances."""
