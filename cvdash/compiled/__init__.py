"""The compiled engine: the results of `cvdash.model`, about a hundred times as fast. All of it is private.

The voters are solved first, by `voters/`, and their steps are stored as `steps`. Then `candidates/` follows those
steps. Unless the voters feel the candidates, other runs can follow the same steps, so `voter_cache` keeps them.
`solver` sets these up, and calls them through `entries`.

`loading` has the code compiled by another process, and loads it from `code_cache`. Those two, `scope` and `cost` do
not import numba, so they work without it.
"""
