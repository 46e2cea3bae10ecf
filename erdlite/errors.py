"""The errors that a user can cause, and the notices that they should see."""


class ErdliteError(Exception):
    """A bad argument, an unreadable file or a limit passed. The message is one line that names the cause."""


class LimitError(ErdliteError):
    """The work asked for is larger than a limit allows."""


class ErdliteWarning(UserWarning):
    """The work was done, but something was left out, such as the later frames of an animation."""
