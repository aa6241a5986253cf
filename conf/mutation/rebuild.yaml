# Remove random jobs and put each back at its best position.
rebuild:
  _target_: flowshop.operators.mutation.rebuild.rebuild
  jobs: null
  partial_search: true
  sideways: 0
