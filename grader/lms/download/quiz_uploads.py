"""Says which problem each file is in a download of a quiz's uploads, by its question's id."""

from collections import Counter
from dataclasses import replace

from grader.intake.collector import Collector
from grader.intake.names import natural_order, stem
from grader.lms.download.questions import Chosen, chosen_problems
from grader.lms.download.responses import held
from grader.lms.interface import Question, Upload, renamed
from grader.problems import Problem

QUESTION = "question"  # the key in an upload's `details` for the id of the question it answers


class QuizUploads:
    """The questions in one download. Most downloads have none, and nothing is changed in them."""

    def __init__(self, collector: Collector, uploads: list[Upload], chosen: Chosen) -> None:
        self.collector = collector
        self.uploads = [upload for upload in uploads if QUESTION in upload.details]
        self.is_all = len(self.uploads) == len(uploads)
        self.keys = sorted({upload.details[QUESTION] for upload in self.uploads}, key=natural_order)
        questions = [Question(at, f"question {k}", "", k) for at, k in enumerate(self.keys)]
        given = chosen_problems(collector, "The uploads", questions, chosen) if self.keys else {}
        self.problems = {question.key: problem for question, problem in given.items()}
        self._infer()

    def _named(self, upload: Upload) -> Problem | None:
        """Find the one problem that the student's own name for a file mentions."""
        found = self.collector.names.within(stem(upload.file.path[0])) if upload.file else []
        return found[0] if len(found) == 1 else None

    def _infer(self) -> None:
        """Give a question the problem after which over two thirds of its named files are named."""
        by_id = {problem.id: problem for problem in self.collector.problems}
        for key in self.keys:
            own = (
                self._named(upload) for upload in self.uploads if upload.details[QUESTION] == key
            )
            votes = Counter(problem.id for problem in own if problem)
            for winner, count in votes.most_common(1):
                if 3 * count > 2 * votes.total():
                    self.problems.setdefault(key, by_id[winner])
        keys = [key for key in self.keys if key not in self.problems]
        left = by_id.keys() - {problem.id for problem in self.problems.values()}
        if len(keys) == len(left) == 1:
            self.problems[keys[0]] = by_id[left.pop()]

    def placed(self, upload: Upload) -> Upload:
        """Name a file after its question's problem."""
        details = dict(upload.details)
        problem, file = self.problems.get(details.pop(QUESTION, "")), upload.file
        if file and problem and self._named(upload) is not problem:
            name = file.path[0]
            file = renamed(file, problem.id + name.removeprefix(stem(name)), *file.path[1:])
        return replace(upload, file=file, details=details)

    def finish(self, chosen: Chosen) -> None:
        """Once the files are read, hold what is not certain, and say how they were placed."""
        moved = [u for u in self.uploads if self._named(u) is not self._problem(u)]
        if not chosen and any(map(self._problem, moved)):
            pairs = (f"{p.id} from question {key}" for key, p in sorted(self.problems.items()))
            self.collector.warnings.append(
                f"Uploads were matched by how the class named its files: {', '.join(pairs)}. "
                "If that is wrong, use --question."
            )
        unplaced = [u for u in self.uploads if not self._problem(u) and not self._named(u)]
        if keys := sorted({upload.details[QUESTION] for upload in unplaced}):
            self.collector.warnings.append(
                f"It is not certain which problem the uploads to question {', '.join(keys)} "
                f"answer. Say so as in --question {self.collector.problems[0].id}={keys[0]}."
            )
        for upload in moved:
            self._hold_if_misnamed(upload)
        if self.is_all:
            self._hold_absent_problems()

    def _problem(self, upload: Upload) -> Problem | None:
        return self.problems.get(upload.details[QUESTION])

    def _hold_if_misnamed(self, upload: Upload) -> None:
        """Hold a file that is named for another problem, since two may have been swapped."""
        named, problem = self._named(upload), self._problem(upload)
        if named and problem and upload.file:
            why = f"It was uploaded for {problem.id}, but is named for {named.id}."
            answers = self.collector.enrol(upload.student).answers.get(problem.id, [])
            answers[:] = [
                held(answer, why) if answer.file == upload.file.label else answer
                for answer in answers
            ]

    def _hold_absent_problems(self) -> None:
        """Hold the problems that nobody answered, since the quiz may have had them typed."""
        students = dict.fromkeys(upload.student for upload in self.uploads)
        answered = {key for student in students for key in self.collector.enrol(student).answers}
        absent = [problem for problem in self.collector.problems if problem.id not in answered]
        for student in students:
            for problem in absent:
                self.collector.wait_if_unanswered(student, problem, 0)
        if absent and len(self.problems) == len(self.keys) > 0:
            self.collector.warnings.append(
                f"No upload answers {', '.join(problem.id for problem in absent)}. A quiz's "
                "download holds only its uploads; what was typed is in its sheet of responses."
            )
