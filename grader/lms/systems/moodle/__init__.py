"""Moodle: assignments, quizzes, worksheets, the gradebook and feedback files."""

from grader.lms.interface import GradeImport, System, page_in_folder
from grader.lms.systems.moodle import download, gradebook, quiz, worksheet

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
            "Give the grading worksheet of an assignment that is graded in points, with its "
            "columns as they were, or the gradebook exported as a spreadsheet."
        ),
        dialect=gradebook.dialect,
        endings=(".csv", ".tsv", ".txt"),
        comments_advice=(
            "Turn on the assignment's feedback comments, or export the gradebook with feedback."
        ),
        bonus_advice="Moodle cuts a grade down to the maximum, unless the site allows more.",
        upload_advice=(
            "Upload the grades before any feedback files, or Moodle skips them as out of date."
        ),
        is_header=worksheet.is_header,
        feedback_file=page_in_folder,
    ),
    id_kind="participant",
    ids_recur=True,
    lists_groups=True,
    disguises_groups=True,
)
