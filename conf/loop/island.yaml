# Several populations of the generational loop, which trade members.
island:
  _target_: flowshop.pipelines.loops.island.island
  islands: null
  trade_every: 5
  migrants: 2
  # The preset's own settings of the generational loop.
  fill: ${oc.select:loop.generational.fill,random}
  mutate: ${oc.select:loop.generational.mutate,children}
  improve: ${oc.select:loop.generational.improve,all}
  improve_every: ${oc.select:loop.generational.improve_every,1}
  restart_after: ${oc.select:loop.generational.restart_after,2}
  converge: ${oc.select:loop.generational.converge,false}
