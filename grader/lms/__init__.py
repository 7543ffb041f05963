"""A file per LMS, both directions."""

from grader.lms.download import collect

__all__ = ["collect"]
