"""All that needs a person, in pieces that are each dealt with at one sitting."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from grader.gradebook.book import Gradebook
from grader.gradebook.records import Result
from grader.intake import Unmatched
from grader.marking import Status


class Piece(NamedTuple):
    """Some of one student's problems, and the files to look at. With none, a file has no place."""

    student: str
    problems: tuple[str, ...]
    files: tuple[str, ...]


def by_file(results: Iterable[Result]) -> list[list[Result]]:
    """Put together the answers that may lie in the same unread files, as in one PDF."""
    together: dict[object, list[Result]] = defaultdict(list)
    for result in results:
        is_shared = result.unread and result.files and not result.written
        together[result.student, result.files if is_shared else result.problem].append(result)
    return list(together.values())


def needs_a_look(result: Result) -> bool:
    """Whether it is open or flagged, or got 0 because it could not be read."""
    is_unread_zero = result.verdict.status is Status.INVALID and result.override is None
    return result.is_open or result.needs_attention or (is_unread_zero and not result.covered)


def pieces(graded: Gradebook, decided: Gradebook) -> list[Piece]:
    """List what needed a person before any override, and what an override has reopened."""
    wanted = []
    for found, result in zip(graded.results, decided.results, strict=True):
        if needs_a_look(found):
            wanted.append(found)
        elif result.stale or result.found:
            wanted.append(result)
    unplaced: dict[str, list[Unmatched]] = defaultdict(list)
    for item in graded.unmatched:
        unplaced[item.student].append(item)
    queue, shown = [], set()
    for results in by_file(wanted):
        first = results[0]
        # Such as a rival answer, which the flag names.
        named = (u.file for u in unplaced[first.student] if u.file in " ".join(first.flags))
        files = tuple(dict.fromkeys((*first.files, *named)))
        queue.append(Piece(first.student, tuple(result.problem for result in results), files))
        shown |= {
            (first.student, file) for file in files if first.unread or file not in first.files
        }
        shown |= {(first.student, file) for file in first.beside}
        if first.unread:  # such as a link in a quiz's sheet, which is no file to place
            originals = graded.originals.of(first.student)
            shown |= {
                (u.student, u.file) for u in unplaced[first.student] if u.file not in originals
            }
    strays = dict.fromkeys((item.student, item.file) for item in graded.unmatched)
    return queue + [Piece(who, (), (file,)) for who, file in strays if (who, file) not in shown]
