"""Full citations. A lesson's credit names one of site/lessons/sources.toml by `@key`."""

import re
import tomllib

from builder.lessons.lesson import LESSONS, LessonError

SOURCES: dict[str, str] = tomllib.loads((LESSONS / "sources.toml").read_text(encoding="utf-8"))


def cite(credit: str) -> str:
    """The credit, with the key that it may begin with written out."""
    key = re.match(r"@([\w-]+)", credit)
    if key and key[1] not in SOURCES:
        raise LessonError(f"sources.toml has no source called {key[1]}")
    return SOURCES[key[1]] + credit[key.end() :] if key else credit
