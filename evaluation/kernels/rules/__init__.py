"""Each rule's part of the step that appends a job to a front, or puts one before a tail. See step.py."""
