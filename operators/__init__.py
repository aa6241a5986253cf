"""What makes or changes a sequence: one module for each group of conf/."""
