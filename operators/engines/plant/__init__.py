"""Annealing in a plant: of the sequence, and then of the routing, beyond what a sequence can say."""
