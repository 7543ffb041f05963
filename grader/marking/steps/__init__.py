"""Marks the work of a construction, step by step.

Each step is checked against the student's own earlier steps, so that one slip costs one step. The
final answer is also marked as a plain answer would be, which gives the counterexamples.
"""

from grader.marking.steps.marker import mark_steps

__all__ = ["mark_steps"]
