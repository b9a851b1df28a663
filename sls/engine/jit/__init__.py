"""The only files that use numba's internals, which is why its version has an upper bound.

compiler.py         Registers kernels itself, where `numba.njit` would optimize each with all that
                    it calls. An entry is then optimized once, and compiles in a fifth of the time.
pointers.py         Adds types that hold arrays and named tuples as bare pointers. The state
                    is one pointer, with no reference counts, and a flip is as fast as in C.
processor_hints.py  Emits branch-free selects, prefetches and the like, which spare the flip
                    mispredicted branches and cache misses.
cache.py            Replaces numba's cache, which serves stale code after an edit to a file that it
                    inlined, fails on a full disk or a damaged file, and ignores a read-only folder.
"""
