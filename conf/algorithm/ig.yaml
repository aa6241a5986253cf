# @package _global_
# Iterated greedy, with local search on the partial sequence.
defaults:
  - override /loop: iterated
  - override /initialization: neh
  - override /mutation: [rebuild]
  - override /local_search: [insertion]
  - override /acceptance: metropolis
mutation:
  rebuild: {sideways: n+30}
local_search:
  insertion: {sideways: 2*n}
stop: {seconds: 10}
