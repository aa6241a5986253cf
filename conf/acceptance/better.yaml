# Accept what is no worse.
better:
  _target_: flowshop.operators.acceptance.better
