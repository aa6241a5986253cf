# Every key and its default. docs/reference.md describes them.
defaults:
  - _self_
  - loop: null
  - initialization: null
  - selection: null
  - crossover: []
  - mutation: []
  - local_search: []
  - replacement: null
  - acceptance: null
  - restart: []
  - guide: null
  - algorithm: auto  # last, so that a preset can choose the options above and set their parameters

instance: ta051
rows: null
columns:
  job: null
  machines: null
  release: null
  due: null
  weight: null
  family: null
  ignore: null
  machine: null
  time: null
  quantity: null
  dates: null
  ignore_rows: null
  keep_rows: null
objective: makespan
line: {}  # its keys are the LINE_KEYS of evaluation/readers/

loop: {}
initialization: {}
selection: {}
crossover: {}
mutation: {}
local_search: {}
replacement: {}
acceptance: {}
restart: {}
guide: {}
population: null
stages: []

start: null
stop:
  seconds: null
  iterations: null
  evaluations: null
  stall: null
  target: null
  preset: true
seed: 0
threads: null

output: null
clock:
  start: null
  unit: null
json: false
experiment: flowshop
tracking:
  uri: null
  enabled: true
resume: false
checkpoint: null
