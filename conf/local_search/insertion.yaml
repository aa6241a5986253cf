# Move single jobs until no such move improves.
insertion:
  _target_: flowshop.operators.local_search.insertion.insertion
  sideways: 0
  blocks: true
