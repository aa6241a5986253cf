# Anneal a plant's sequence, and then its machines' own orders.
anneal:
  _target_: flowshop.pipelines.loops.anneal.anneal
