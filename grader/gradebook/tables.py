"""The per-student and per-problem tables and the item statistics, in pandas."""

import math

import pandas as pd

from grader.gradebook.book import Gradebook
from grader.marking import Status

_FEWEST_TO_CORRELATE = 5


def _grid(book: Gradebook, values: list[object], dtype: str) -> pd.DataFrame:
    ids = [problem.id for problem in book.problem_set.problems]
    rows = [values[begin : begin + len(ids)] for begin in range(0, len(values), len(ids))]
    students = pd.Index(list(book.students), name="student")
    return pd.DataFrame(rows, index=students, columns=ids, dtype=dtype)


def _scores(book: Gradebook) -> pd.DataFrame:
    return _grid(book, [result.counted for result in book.results], "float64")


def _taking_part(book: Gradebook) -> list[str]:
    """Rows of zeros from absent students would make every problem look hard and discriminating."""
    absent = set(book.absent())
    return [key for key, s in book.students.items() if not s.excused and key not in absent]


def student_table(book: Gradebook) -> pd.DataFrame:
    return _scores(book).assign(total=pd.Series(book.totals(), dtype="float64"))


def problem_table(book: Gradebook) -> pd.DataFrame:
    scores = _scores(book).loc[_taking_part(book)]
    statuses = _grid(book, [result.verdict.status.value for result in book.results], "object")
    points = pd.Series({problem.id: problem.points for problem in book.problem_set.problems})
    total = scores.sum(axis="columns", skipna=False)
    columns = {
        "points": points,
        "mean": scores.mean(),
        "difficulty": 1 - scores.mean() / points.where(points > 0),
        "discrimination": pd.Series(
            {key: _correlation(scores[key], total - scores[key]) for key in scores.columns}
        ),
        **{status.value: (statuses == status.value).sum() for status in Status},
    }
    return pd.DataFrame(columns).rename_axis("problem")


def _correlation(item: "pd.Series[float]", rest: "pd.Series[float]") -> float:
    item, rest = item[rest.notna()], rest.dropna().round(6)
    if len(rest) < _FEWEST_TO_CORRELATE or item.nunique() < 2 or rest.nunique() < 2:
        return math.nan
    return item.corr(rest)


def settled_totals(book: Gradebook) -> "pd.Series[float]":
    return pd.Series(book.totals(), dtype="float64").loc[_taking_part(book)].dropna()


def distribution(shares: "pd.Series[float]", bins: int) -> list[int]:
    """How many fall in each of `bins` equal parts of 0 to 1; full marks go in the last."""
    counts = (shares * bins).round(6).astype(int).clip(upper=bins - 1).value_counts()
    return [int(counts.get(index, 0)) for index in range(bins)]
