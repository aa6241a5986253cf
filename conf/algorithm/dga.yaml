# @package _global_
# Silva, Viana and Silva (2020): the best of the four DGA variants.
defaults:
  - dga_gais
  - override /loop: chain
# The operators are those of dga_gais so that their keys exist; what you override goes to every stage.
loop:
  chain: {pass_on: false}
stages: [dga_gais, dga_gasi, dga_gai, dga_gas]
stop: {seconds: null}
