"""Moodle: assignments, quizzes, worksheets, the gradebook and feedback files."""

from grader.lms.interface import GradeImport, System, page_in_folder
from grader.lms.systems.moodle import download, gradebook, quiz

SYSTEM = System(
    name="moodle",
    title="Moodle",
    order=30,
    tried_last_for=("gradebook",),
    read_download=download.read_download,
    read_quiz=quiz.read_quiz,
    grades=GradeImport(
        read_gradebook=gradebook.read_gradebook,
        how_to_export=(
            "Give an assignment's grading worksheet, or the gradebook exported as a spreadsheet."
        ),
        dialect=gradebook.dialect,
        is_header=gradebook.is_header,
        feedback_file=page_in_folder,
    ),
    id_kind="participant",
    ids_recur=True,
    lists_groups=True,
)
