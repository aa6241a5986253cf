"""Build a runnable algorithm from a configuration, with built-in operators or the user's own.

- `algorithm` builds the whole: a loop, its operators, its stop rule, and the `stages` within it.
- `targets` imports and checks the function of each option, and `objective` those of the objective.
- `toolbox` puts the operators into the slots of a DEAP toolbox, which the loop calls.
- `user_operators` checks what a user's function returns, `individuals` adapts DEAP-style functions, and
  `error_context` says where one failed.
"""
