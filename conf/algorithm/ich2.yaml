# @package _global_
# Li, Wang and Wu (2009): LR, then rounds of RZ and FPE until one gains nothing.
defaults:
  - override /loop: iterated
  - override /initialization: lr
  - override /local_search: [rz, fpe]
  - override /acceptance: better
objective: flowtime
local_search:
  rz: {repeat: false}
  fpe: {repeat: false}
stop: {stall: 1}
