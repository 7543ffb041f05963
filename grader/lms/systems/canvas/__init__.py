"""Canvas: assignments, quizzes, the gradebook and feedback files."""

from grader.lms.interface import GradeImport, System
from grader.lms.systems.canvas import download, feedback, gradebook, new_quiz, quiz

SYSTEM = System(
    name="canvas",
    title="Canvas",
    order=20,
    tried_last_for=("download",),
    read_download=download.read_download,
    read_quiz=lambda top, titles: new_quiz.read_quiz(top, titles) or quiz.read_quiz(top, titles),
    grades=GradeImport(
        read_gradebook=gradebook.read_gradebook,
        how_to_export="In Grades, choose Export. It needs the columns Student, ID and Section.",
        dialect=gradebook.dialect,
        excused_cell="EX",
        feedback_file=feedback.feedback_file,
    ),
    id_kind="canvas_id",
    hides_groups=True,
)
