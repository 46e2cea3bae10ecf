"""The fitted mesh: the simplest drawing that, put through what happened to the file, gives its pixels.

It is an inverse problem. `stages` lists the work: `structure` and `seed` make the first guess, `solve` holds the data
term, the priors and the solver, and `refine` changes the topology between the solver's rounds.
"""
