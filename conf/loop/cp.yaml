# OR-Tools' CP-SAT, from the best schedule.
cp:
  _target_: flowshop.pipelines.loops.cp.cp
