"""Operators of your own, in both styles. The YAML files in the folders beside this one name them.

flowshop --config-dir examples/own_operators instance=ta011 algorithm=my_ga
"""

import random

import numpy as np


def reverse(individual, longest=5):
    """DEAP's style: reverse a random stretch of one individual, a list of job indexes."""
    start = random.randrange(len(individual))
    end = start + random.randint(2, longest)
    individual[start:end] = individual[start:end][::-1]
    return (individual,)


def best_rotation(search, sequences):
    """The style for whole populations: turn each sequence to its best rotation."""
    improved = []
    for sequence in sequences:
        rotations = [np.roll(sequence, -turn) for turn in range(len(sequence))]
        improved.append(search.evaluate(rotations).best().sequences[0])
    return improved
