"""The solver: the forward model, its Jacobian, the priors, and Gauss-Newton steps."""

from erdlite.fit.released import forwarder

__getattr__ = forwarder("solve")
