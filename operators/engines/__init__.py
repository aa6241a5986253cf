"""The compiled methods that the solver's loops drive: tree search, tours and iterated greedy."""
