"""The instructor's page. It opens quickly for any class, since long lists go on under more/."""

from collections import deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple
from urllib.parse import quote

import tomlkit
from jinja2 import Environment

from grader.gradebook import Gradebook, Result, Student, tables
from grader.gradebook.groups import doubts, groups_of
from grader.gradebook.queue import by_file, needs_a_look
from grader.gradebook.similarity import similar_pairs
from grader.marking import Status
from grader.marking.verdict import RubricItem, write_rubric
from grader.report.originals import FileKey
from grader.report.plots import scatter

_BINS = 10
_CELLS, _GROUPS, _EXPLANATIONS = 5000, 120, 200  # on one page

_Macro = Callable[[Sequence[Any]], str]


class _OverflowPage(NamedTuple):
    """One page of what a list has no room for. `pages` names all such pages of that list."""

    name: str
    title: str
    macro: _Macro
    items: Sequence[Any]
    pages: list[str]


class _Pager:
    """Keeps what the lists have no room for, until their pages under more/ are rendered."""

    def __init__(self) -> None:
        self.waiting: deque[_OverflowPage] = deque()
        self.lists = 0

    def put_aside(self, title: str, macro: _Macro, items: Sequence[Any], size: int) -> list[str]:
        """Plan and name the pages on which `macro` shows these items, `size` to a page."""
        self.lists += 1
        parts = [items[begin : begin + size] for begin in range(0, len(items), size)]
        pages = [f"more/{self.lists}-{number + 1}.html" for number in range(len(parts))]
        for name, part in zip(pages, parts, strict=True):
            self.waiting.append(_OverflowPage(name, title, macro, part, pages))
        return pages


def render_index(
    environment: Environment,
    book: Gradebook,
    names: Mapping[str, str],
    copies: Mapping[FileKey, str],
    notices: Sequence[str],
) -> Iterator[tuple[str, str]]:
    """Yield the name and the text of index.html, and then of each page under more/."""
    pager, problem_set = _Pager(), book.problem_set
    totals, statistics = book.totals(), book.problem_table()
    settled = tables.settled_totals(totals, book.taking_part())
    groups = groups_of(book.results)
    invalid = (result for result in book.results if result.verdict.status is Status.INVALID)
    explained, queue = _explained(book), book.hand_queue()
    environment.filters |= {"toml": _toml, "rubric_comments": _rubric_comments, "by_file": by_file}
    page = environment.get_template("index.html").render(
        book=book,
        pager=pager,
        copies=copies,
        pages={key: quote(name) for key, name in names.items()},
        problems={problem.id: problem for problem in problem_set.problems},
        numbers={problem.id: index for index, problem in enumerate(problem_set.problems, 1)},
        results=book.by_student(),
        totals=totals,
        settled=len(settled),
        mean=settled.mean(),
        median=settled.median(),
        distribution=tables.distribution(settled / (problem_set.points or 1), _BINS),
        statistics=statistics.to_dict("index"),
        dots=scatter(statistics),
        warnings=[*notices, *book.warnings, *problem_set.warnings],
        flagged=book.flagged(),
        queue=queue,
        most_queued=max(10, _EXPLANATIONS // (len(queue) or 1)),
        invalid=[r for r in invalid if needs_a_look(r) and not r.needs_attention],
        absent=[key for key in book.absent() if not book.students[key].excused],
        groups=groups,
        most_groups=max(3, _GROUPS // (len(groups) or 1)),
        explained=explained,
        most_explained=max(3, _EXPLANATIONS // (len(explained) or 1)),
        most_rows=max(50, _CELLS // len(problem_set.problems)),
        doubted=dict(doubts(book.results, problem_set)),
        overridden=[result for result in book.results if result.override],
        decided=[key for key, s in book.students.items() if _is_decided(s)],
        pairs=similar_pairs(book),
    )
    yield "index.html", page
    template = environment.get_template("more.html")
    while pager.waiting:
        rest = pager.waiting.popleft()
        yield rest.name, template.render(rest=rest)


def _is_decided(student: Student) -> bool:
    is_noted = student.late or student.excused or student.comment or student.bonus
    return bool(is_noted) or student.given_total is not None


def _explained(book: Gradebook) -> dict[str, list[Result]]:
    """Give each problem's answers that came with an explanation. One with none is left out.

    What waits for points by hand is in the queue instead.
    """
    explained: dict[str, list[Result]] = {}
    for result in book.results:
        if result.verdict.explanation and not result.only_hand_waits:
            explained.setdefault(result.problem, []).append(result)
    return explained


def _rubric_comments(rubric: Sequence[RubricItem]) -> str:
    """List a rubric as TOML's comments, which can hold no control character."""
    lines = write_rubric(rubric).split("\n")
    return "\n".join(f"#   {''.join(filter(str.isprintable, line))}" for line in lines)


def _toml(text: str) -> str:
    """Quote a text as a TOML string."""
    return tomlkit.string(text).as_string()
