"""`flowshop reproduce`: run a paper's experiments, and set our figures beside the paper's.

- `paper` reads the paper's description from conf/reproduce, and `scope` lists the runs to make.
- `figures` computes our numbers for one of its tables or plots, and `exhibits` shows them.
- `verdicts` tests its claims.
- `command` puts all this together.
"""
