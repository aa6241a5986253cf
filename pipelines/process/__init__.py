"""Control of the process.

- `signals` handles the signals that ask for a stop.
- `threads` starts threads that do not delay the exit.
"""
