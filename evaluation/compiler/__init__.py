"""Everything that touches numba's internals or LLVM. It imports nothing else of flowshop's.

decorators               `kernel`, `shared` and `inline`, and the switch between the two pipelines
lean                     our pipeline, which compiles several times faster than numba's own
frontend, linking        its front end and its back end
cache, digest            its disk cache, in the `cache_folder`, and the key of each kernel there
events                   tells the search's clock when numba is at work
lanes, transpose         the vector type of 32 lanes, and moving tables into it
by_reference             large named tuples that are passed by reference
atomics, callbacks       memory that threads share, and calls to users' functions
"""
