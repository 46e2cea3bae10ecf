"""The fitted mesh: the simplest drawing that, put through what happened to the file, gives its pixels.

It is an inverse problem. `stages` lists the work; `capture` is the degradation model, `seed` the first guess,
`solve` the forward model, the priors and the solver, and `refine` the changes of topology between its rounds.
"""

from erdlite.fit.released import install

install()
