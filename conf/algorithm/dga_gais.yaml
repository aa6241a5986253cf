# @package _global_
# Silva, Viana and Silva (2020): DGA, restarted by k-insert and then k-swap.
defaults:
  - override /loop: generational
  - override /initialization: pop_inic
  - override /selection: all_pairs
  - override /crossover: [one_point, two_point, pmx, two_block]
  - override /mutation: [regeneration]
  - override /replacement: best_children
  - override /restart: [k_insert, k_swap]
loop:
  generational: {mutate: members, converge: true}
crossover:
  one_point: {cuts: fixed, keep: mixed}
  two_point: {cuts: fixed, keep: middle}
  pmx: {cuts: fixed}
  two_block: {cuts: fixed}
mutation:
  regeneration: {lengths: all}
replacement:
  best_children: {ties: shuffled}
restart:
  k_insert: {ties: shuffled}
  k_swap: {ties: shuffled}
population: 200
stop: {seconds: 7200}
