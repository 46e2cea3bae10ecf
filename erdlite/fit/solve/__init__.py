"""The solver: the forward model, its Jacobian, the priors, and Gauss-Newton steps."""

from erdlite.fit.solve.gauss_newton import improve

__all__ = ["improve"]  # a released lesson shows it here
