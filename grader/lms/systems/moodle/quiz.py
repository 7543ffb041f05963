"""Moodle's table of responses to a quiz."""

import re
from dataclasses import dataclass

from grader.intake.documents.cells import Cell
from grader.intake.identity import find_roles, identify, plain
from grader.lms.interface import Question, Quiz
from grader.lms.systems.moodle import editor
from grader.lms.systems.moodle.flattened import restore_lines
from grader.problems import Problem

_MOODLE_COLUMN = re.compile(
    r"(?:(response|antwort|réponse|respuesta|resposta|risposta|antwoord)"
    r"|question|frage|pregunta|questão|domanda|vraag) (\d+)",
    re.I,
)
_UNFINISHED = ("inprogress", "neversubmitted", "overdue")
_STARTED = "startedon started begonnenam begonnen commencele commence comenzadoel iniciadoem"
_STARTED += " iniciado iniziato gestartop"
_COMPLETED = "completed completedon beendet abgeschlossen termine terminele finalizado finalizadoen"
_COMPLETED += " completo concluidaem concluido completato terminato voltooid voltooidop"


@dataclass(frozen=True, slots=True, kw_only=True)
class _MoodleQuiz(Quiz):
    state: int | None  # the column that says whether an attempt was submitted

    def identify(self, row: list[str]) -> tuple[str, dict[str, str]] | None:
        name, ids = identify(row, self.roles)
        if not ids and "average" in name.casefold():
            return None
        return name, ids

    def is_finished(self, row: list[str]) -> bool:
        state = "" if self.state is None else plain(row[self.state])
        if self.submitted is not None and not self.content(row[self.submitted]).strip():
            # A spreadsheet may have emptied the "-" that stands for no time.
            has_start = self.when is not None and row[self.when].strip()
            if row[self.submitted].strip() or (has_start and state != "finished"):
                return False
        return state not in _UNFINISHED

    def content(self, cell: str) -> str:
        return "" if cell.strip() in ("-", "'-") else cell

    def restore(self, problem: Problem, cell: Cell) -> Cell:
        cell = editor.without_attachments(cell)
        restored = _unformatted(problem, restore_lines(problem, cell))
        if restored.fault:
            # The lines may be unclear only because of the formatting.
            for text in editor.plainer(problem, cell.text):
                if not (
                    plainer := restore_lines(problem, cell.read_as(text, editor.PLAINER))
                ).fault:
                    return plainer
        return restored


def _unformatted(problem: Problem, cell: Cell) -> Cell:
    for step in (editor.without_pictures, editor.without_italics, editor.without_bold):
        cell = step(problem, cell)
    return cell


def read_quiz(top: int, titles: list[str]) -> Quiz | None:
    """Recognise the header by its columns "Response 1" and, if it has them, "Question 1"."""
    found = {
        i: match for i, title in enumerate(titles) if (match := _MOODLE_COLUMN.fullmatch(title))
    }
    answers = {match[2]: index for index, match in found.items() if match[1]}
    roles = find_roles(titles) if answers else {}
    if not roles:
        return None
    words = [plain(title) for title in titles]

    def column(headers: str) -> int | None:
        return next((words.index(word) for word in headers.split() if word in words), None)

    asked = {answers[m[2]]: index for index, m in found.items() if not m[1] and m[2] in answers}
    # In any language, the start, the completion and the duration come just before "Grade/10.00".
    grade = next((at for at in range(3, min(found)) if re.search(r"/ ?\d", titles[at])), None)
    started, completed = column(_STARTED), column(_COMPLETED)
    if grade and started in (None, grade - 3) and max(roles.values()) < grade - 3:
        started, completed = grade - 3, completed or grade - 2
    elif started and not completed and started + 1 < min(found) and started + 1 != grade:
        completed = started + 1
    return _MoodleQuiz(
        top=top,
        roles=roles,
        questions=[Question(index, titles[index], titles[index]) for index in answers.values()],
        when=started,
        submitted=completed,
        state=column("state status"),
        asked=asked,
    )
