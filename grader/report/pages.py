"""Renders the instructor's page and each student's. Every page stands alone."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence

from jinja2 import Environment
from markupsafe import Markup

from grader.gradebook import Gradebook, Result, outcome, standing
from grader.intake import Unmatched
from grader.problems import Problem, ProblemSet
from grader.problems.explanations import own_text
from grader.report.instructor import render_index
from grader.report.originals import FileKey, transcribed_pages
from grader.report.templating import templates


def _own(text: str, problem: Problem) -> str:
    """Leave out the question, which an answer in answers.txt has above it in comments."""
    return own_text(text, problem.prompt, problem.alphabet) if "Below, write:" in text else text


def _still_ungraded(unmatched: list[Unmatched], results: list[Result]) -> list[Unmatched]:
    """Leave out the files that a person has graded in full."""
    unread = [r for r in results if (r.found or r).unread or r.beside]
    graded = {file for r in unread if r.is_changed or r.covered for file in r.files}
    graded -= {file for r in unread if r.is_open for file in r.files}
    return [item for item in unmatched if item.file not in graded]


def result_templates(problem_set: ProblemSet) -> Environment:
    """Make the environment for templates that show results."""
    environment = templates(problem_set)
    environment.filters |= {"standing": standing, "outcome": outcome, "own": _own}
    return environment


def render_pages(
    book: Gradebook, names: Mapping[str, str], copies: Mapping[FileKey, str], notices: Sequence[str]
) -> Iterator[tuple[str, str]]:
    """Yield the name and the text of every page.

    `names` has each student's page, `copies` each original's copy, and `notices` are warnings
    beyond the book's own.
    """
    environment = result_templates(book.problem_set)
    unmatched: dict[str, list[Unmatched]] = defaultdict(list)
    for item in book.unmatched:
        unmatched[item.student].append(item)

    question = environment.get_template("asked.html")
    asked = {p.id: Markup(question.render(problem=p)) for p in book.problem_set.problems}

    # The template is handed one student's data only, so it cannot show another's.
    template = environment.get_template("student.html")
    for key, results in book.by_student().items():
        own: dict[str, object] = {
            "student": book.students[key],
            "results": results,
            "unmatched": _still_ungraded(unmatched[key], results),
        }
        own["transcribed"] = transcribed_pages(book, results)
        yield names[key], template.render(key=key, asked=asked, **own)

    yield from render_index(environment, book, names, copies, notices)
