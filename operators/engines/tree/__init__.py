"""Tree search on a plain line: beam search, and depth-first branch and bound.

A node of the tree is a partial sequence. It fixes a prefix and, for makespan, also a suffix. Its children
each add one unplaced job, at the end of the prefix (the front) or before the suffix (the back). A child is
pruned if its lower bound cannot beat the best value known. The others are ranked by their *guide*: the bound,
or the cost so far, plus a weighted sum of idle times. Beam search keeps the best-ranked children of each
level, and drops the rest. Branch and bound visits them all, the best-ranked first.

The kernels work on a *group* of 32 nodes at once, with one node in each lane of a vector.

Both searches use these modules:

- `nodes` stores nodes and builds a group of them. Read it first.
- `expansion` lists a group's children, with their guides.
- `ranking_makespan` and `ranking_sums` compute the guides, from the bounds of `bounding`, the idle times of
  `idle` and the weights that `weights` defines.

Beam search, which `pipelines.loops.beam` drives, uses these:

- `beam` runs one pass from the root to the leaves. Its kernel is in `levels`, and the arrays that its threads
  share are in `beam_state`.
- `selection` picks the best children of a level, and `ancestry` remembers how each was reached.
- `width_planner` chooses a width that fits the time limit.
- `prices` estimates the cost of postponing each job, for the guides in `operators.guide`.

Branch and bound, which `pipelines.loops.exact` drives, uses these:

- `depth_first` searches the tree for a value below a target, and `targets` chooses the targets.
- `dominance` prunes a prefix when another with the same jobs is at least as good.
- `assignment_bound` is a lower bound on flowtime that needs no tree.
"""
