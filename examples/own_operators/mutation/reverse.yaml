# Reverse a random stretch.
reverse:
  _target_: my_operators.reverse
  longest: 5
  rate: 0.3
