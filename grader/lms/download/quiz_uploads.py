"""Says which problem each file is in a download of a quiz's uploads, by its question's id."""

from collections import Counter
from dataclasses import replace

from grader.intake.collector import Collector
from grader.intake.names import natural_order, stem
from grader.lms.download.questions import Chosen, chosen_problems
from grader.lms.download.responses import held
from grader.lms.interface import TYPED_PROBLEMS, Question, Upload, renamed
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
        self.given = set(self.problems)
        self._infer()

    def _named(self, upload: Upload) -> Problem | None:
        """Find the one problem that the student's own name for a file mentions."""
        found = self.collector.names.within(stem(upload.file.path[0])) if upload.file else []
        return found[0] if len(found) == 1 else None

    def _infer(self) -> None:
        """Place the questions that the class's names for its files leave in no doubt."""
        by_id = {problem.id: problem for problem in self.collector.problems}
        votes = {key: vote for key in self.keys if (vote := self._vote(key))}
        likely = {key: by_id[winner] for key, (winner, _) in votes.items()} | self.problems
        # One student's name for a file may be a slip, unless all the other names fit in with it.
        fits = len(likely) == len(self.keys) and {p.id for p in likely.values()} == by_id.keys()
        clashing = self._clashing(likely)
        for key, (_, count) in votes.items():
            if key not in clashing and (count > 1 or fits):
                self.problems[key] = likely[key]
        keys = [key for key in self.keys if key not in self.problems]
        left = by_id.keys() - {problem.id for problem in self.problems.values()}
        if len(keys) == len(left) == 1:
            self.problems[keys[0]] = by_id[left.pop()]

    def _vote(self, key: str) -> tuple[str, int] | None:
        """Give the problem that half of a question's files name, and how many do.

        They must also be over two thirds of the files that name any.
        """
        own = [self._named(upload) for upload in self.uploads if upload.details[QUESTION] == key]
        votes = Counter(problem.id for problem in own if problem)
        for winner, count in votes.most_common(1):
            if 2 * count >= len(own) and 3 * count > 2 * votes.total():
                return winner, count
        return None

    def _clashing(self, likely: dict[str, Problem]) -> set[str]:
        """Find the questions that would be one problem, though some student answered both."""
        answered: dict[tuple[str, str], set[str]] = {}
        for upload in self.uploads:
            if (key := upload.details[QUESTION]) in likely:
                answered.setdefault((upload.student, likely[key].id), set()).add(key)
        return {key for keys in answered.values() if len(keys) > 1 for key in keys}

    def placed(self, upload: Upload) -> Upload:
        """Name a file after its question's problem."""
        details = dict(upload.details)
        problem, file = self.problems.get(details.pop(QUESTION, "")), upload.file
        if file and problem and self._named(upload) is not problem:
            name = file.path[0]
            file = renamed(file, problem.id + name.removeprefix(stem(name)), *file.path[1:])
        return replace(upload, file=file, details=details)

    def finish(self) -> None:
        """Once the files are read, hold what is not certain, and say how they were placed."""
        moved = [u for u in self.uploads if self._problem(u) not in (None, self._named(u))]
        if any(upload.details[QUESTION] not in self.given for upload in moved):
            pairs = (f"{p.id} from question {key}" for key, p in sorted(self.problems.items()))
            self.collector.warnings.append(
                f"Uploads were matched by how the class named its files: {', '.join(pairs)}. "
                "If that is wrong, use --question."
            )
        self._hold_unplaced()
        for upload in moved:
            if (named := self._named(upload)) and (problem := self._problem(upload)):
                why = f"It was uploaded for {problem.id}, but is named for {named.id}."
                self._hold(upload, problem, why)
        if self.is_all:
            self._hold_absent_problems()

    def _problem(self, upload: Upload) -> Problem | None:
        return self.problems.get(upload.details[QUESTION])

    def _hold(self, upload: Upload, problem: Problem, why: str) -> None:
        answers = self.collector.enrol(upload.student).answers.get(problem.id, [])
        label = upload.file.label if upload.file else None
        answers[:] = [held(answer, why) if answer.file == label else answer for answer in answers]

    def _hold_unplaced(self) -> None:
        """Hold the uploads to questions in doubt, unless a student's own names account for all."""
        collector, keys = self.collector, set()
        expected = min(len(self.keys), len(collector.problems))
        for upload in self.uploads:
            if self._problem(upload) or len(collector.enrol(upload.student).answers) >= expected:
                continue
            keys.add(key := upload.details[QUESTION])
            if named := self._named(upload):
                why = f"It is named for {named.id}, but question {key} may be another problem."
                self._hold(upload, named, why)
            for problem in collector.problems:
                collector.wait_if_unanswered(upload.student, problem, 0)
        if doubted := sorted(keys, key=natural_order):
            placed = {problem.id for problem in self.problems.values()}
            example = min(collector.problems, key=lambda problem: problem.id in placed)
            collector.warnings.append(
                f"It is not certain which problem the uploads to question {', '.join(doubted)} "
                f"answer. Say so as in --question {example.id}={doubted[0]}."
            )

    def _hold_absent_problems(self) -> None:
        """Hold the problems that no question takes uploads for, since they may have been typed."""
        students = dict.fromkeys(upload.student for upload in self.uploads)
        taken = {problem.id for problem in self.problems.values()}
        if len(self.problems) < len(self.keys):
            if len(self.keys) - len(self.problems) >= len(self.collector.problems) - len(taken):
                return
            taken.update(*(self.collector.enrol(student).answers for student in students))
        absent = [problem for problem in self.collector.problems if problem.id not in taken]
        for student in students if absent else ():
            self.collector.enrol(student).details[TYPED_PROBLEMS] = " ".join(p.id for p in absent)
            for problem in absent:
                self.collector.wait_if_unanswered(student, problem, 0)
        if absent and len(self.problems) == len(self.keys) > 0:
            self.collector.warnings.append(
                f"No upload answers {', '.join(problem.id for problem in absent)}. A quiz's "
                "download holds only its uploads; what was typed is in its sheet of responses."
            )
