"""Scores the steps of a construction. Each kind in `grader.kinds` says what its steps are.

Each step is checked against the student's own earlier steps, so that one slip costs one step. The
final answer is also marked as a plain answer would be, which gives the counterexamples.
"""
