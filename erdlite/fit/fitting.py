"""Forwards released names to `erdlite.fit.stages`."""

from erdlite.fit.schedules import schedule_for as plan_for
from erdlite.fit.stages import fit_mesh as fit_draft
from erdlite.released import moved

__all__ = ["fit_draft", "plan_for"]

moved(__name__, "erdlite.fit.stages")
