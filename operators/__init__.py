"""The operators that build and change sequences, with one module or folder for each group of conf/.

`search` holds the state of a search, which every operator takes as its first argument. `engines` holds the
larger compiled methods, which the loops in `pipelines.loops` drive directly.
"""
