"""Simulated annealing in a plant: a shop with parallel machines, skipped stages, shifts and the like.

A job sequence is decoded into a *solution*: an order of the jobs at each stage, and a machine for each
operation. Not every solution has a sequence, so the sequence is annealed first, and then the solution itself.

- `orders` anneals the sequence.
- `operation_annealing` anneals the solution for objectives such as makespan, with the fast kernel of
  `passes`.
- `routes` anneals the solution for any built-in objective, by timing the changed stages again after each
  move.
- `annealing` has what they share.

Each annealer has `advance(steps, progress)`, where `progress` goes from 0 to 1 as it cools, and `seconds`,
the usual time of a step. `pipelines.loops.anneal` drives them.
"""
