"""Writes a run's grades and feedback as files for an LMS, or as a workbook."""
