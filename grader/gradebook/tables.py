"""The per-student and per-problem tables, in pandas."""

import pandas as pd

from grader.gradebook.book import Gradebook
from grader.marking import Status


def _grid(book: Gradebook, values: list[object], dtype: str) -> pd.DataFrame:
    ids = [problem.id for problem in book.problem_set.problems]
    rows = [values[begin : begin + len(ids)] for begin in range(0, len(values), len(ids))]
    students = pd.Index(list(book.students), name="student")
    return pd.DataFrame(rows, index=students, columns=ids, dtype=dtype)


def _scores(book: Gradebook) -> pd.DataFrame:
    return _grid(book, [None if r.is_open else r.score for r in book.results], "float64")


def _statuses(book: Gradebook) -> pd.DataFrame:
    return _grid(book, [result.verdict.status.value for result in book.results], "object")


def student_table(book: Gradebook) -> pd.DataFrame:
    return _scores(book).assign(total=pd.Series(book.totals(), dtype="float64"))


def problem_table(book: Gradebook) -> pd.DataFrame:
    statuses = _statuses(book)
    table = pd.DataFrame({status.value: (statuses == status.value).sum() for status in Status})
    table.insert(0, "points", [problem.points for problem in book.problem_set.problems])
    table.insert(1, "mean", _scores(book).mean())
    return table.rename_axis("problem")


def distribution(book: Gradebook, bins: int) -> list[int]:
    """How many settled totals fall in each of `bins` equal shares; full marks go in the last."""
    shares = student_table(book)["total"].dropna() / (book.problem_set.points or 1)
    counts = (shares * bins).round(6).astype(int).clip(upper=bins - 1).value_counts()
    return [int(counts.get(index, 0)) for index in range(bins)]
