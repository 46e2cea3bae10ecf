"""The first guess at the curves, from which the solver starts."""
