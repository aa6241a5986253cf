# Fly a swarm of particles, and improve its best.
swarm:
  _target_: flowshop.pipelines.loops.swarm.swarm
  inertia: 0.9
  least_inertia: 0.4
  decay: 0.975
  cognitive: 2.0
  social: 2.0
