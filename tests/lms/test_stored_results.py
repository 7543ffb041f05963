import json

import pytest
from helpers import write
from invented import BOTH

from grader.lms.export.errors import ExportError
from grader.lms.export.results import read_run


@pytest.fixture
def edited(graded, tmp_path):
    """Reads a run back after an edit to its results.json."""

    def read(edit):
        results = graded({"4101.txt": BOTH})
        edit(results)
        return read_run(write(tmp_path, {"results.json": json.dumps(results)}))

    return read


@pytest.mark.parametrize(
    ("edit", "says"),
    [
        (lambda r: r.pop("title"), '"title" is missing'),
        (lambda r: r["results"][1].update(score="9"), '"4101".*"score" must be a number'),
        (lambda r: r["students"][0].update(total=float("nan")), '"total" must be a number'),
        (lambda r: r["students"][0].update(total=10**400), '"total" must be a number'),
        (lambda r: r["students"][0].update(details=[]), '"details" must be a table'),
        (lambda r: r["students"].clear(), '"students" is empty'),
        (lambda r: r["results"].clear(), 'none for the student "4101"'),
    ],
    ids=range(7),
)
def test_damage_is_named(edited, edit, says):
    with pytest.raises(ExportError, match=rf"results\.json: these are not a run's results.*{says}"):
        edited(edit)


def test_what_a_script_or_a_later_release_may_write_is_read(edited):
    def edit(results):
        results["students"][0].update(student=4101, late=1, details={"lms": "slate"}, new=1)
        for row in results["results"]:
            row.update(student=4101)

    (student,) = edited(edit).students
    assert (student.student, student.late, student.total) == ("4101", True, 20)
    assert student.source.grades is None
