"""What a run writes: results.json, grades.csv and the HTML pages."""

from grader.report.folder import UNCHANGED
from grader.report.outputs import warming_up, write_report

__all__ = ["UNCHANGED", "warming_up", "write_report"]
