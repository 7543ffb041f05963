"""What a run writes: results.json, grades.csv and the HTML pages."""

from grader.report.folder import ReportError
from grader.report.outputs import write_report

__all__ = ["ReportError", "write_report"]
