"""Says which problem each question of a quiz is."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache

from grader.intake import IntakeError
from grader.intake.collector import Collector
from grader.intake.identity import plain
from grader.intake.sheets import header_problem
from grader.lms.interface import Question
from grader.notation import shorten
from grader.problems import Problem, ProblemSet
from grader.prompts import plain_prompt

_LEADING = re.compile(r"[\[(]?((?:[^\W\d]+ ?)?\d+[a-z]?)[\]).:]?(?: |$)(?!\(?[a-z][).])")
_BRACKETED = re.compile(r"[\[(]([^\[\]()]{1,30})[\])]")
_ASIDE = re.compile(
    r"comments?\b|\bnotes?$|remarks|your (?:full )?name|e-?mail|"
    r"feedback|\bsection|how long|collaborat|honou?r",
    re.IGNORECASE,
)
_SHORTEST_PROMPT = 8
HOW_TO_CHOOSE = (
    'Say which is which with --question, as in --question q1=2, or head each column "q1".'
)

Chosen = Sequence[tuple[str, str]]  # a problem's id, and a question that the instructor says it is


def list_choices(
    problem_set: ProblemSet, questions: Mapping[str, str | Sequence[str]] | None
) -> Chosen:
    """Pair each problem with each of its questions. Raises IntakeError."""
    for key in questions or ():
        if not problem_set.find(key):
            ids = ", ".join(problem.id for problem in problem_set.problems)
            raise IntakeError(f'--question: there is no problem "{key}". The set has: {ids}.')
    return [
        (key, one)
        for key, wanted in (questions or {}).items()
        for one in ([wanted] if isinstance(wanted, str) else wanted)
    ]


def chosen_problems(
    collector: Collector, file: str, questions: Sequence[Question], chosen: Chosen
) -> dict[Question, Problem]:
    """Find the questions that the instructor chose. Raises IntakeError."""
    found: dict[Question, Problem] = {}
    for key, wanted in chosen:
        question, problem = _choose(file, questions, wanted), collector.names.named(key)
        if problem and found.setdefault(question, problem) is not problem:
            raise IntakeError(f"{file}: two problems were given the same question.")
    return found


def is_aside(question: Question) -> bool:
    """Whether a question seems to ask for a name, a comment or the like."""
    return bool(_ASIDE.search(question.text[:80]))


def named_problem(collector: Collector, text: str) -> Problem | None:
    """Find the problem that a text names, by its prompt or its id. If the two disagree, none."""
    asked = _wording(text)
    within = {
        problem.id: form
        for problem in collector.problems
        for form in _forms(problem.prompt, problem.alphabet)
        if form in asked
    }
    # "Words with aa" also stands inside "Words with aa and bb".
    widest = [k for k in within if not any(o != k and within[k] in within[o] for o in within)]
    by_prompt = collector.names.named(widest[0]) if len(widest) == 1 else None
    by_id = _labelled(collector, text)
    return None if by_id and by_prompt and by_id is not by_prompt else by_id or by_prompt


def _labelled(collector: Collector, text: str) -> Problem | None:
    """Find the problem whose id a text starts with, or has in brackets."""
    leading = _LEADING.match(text)
    labels = [text, *([leading[1]] if leading else [])]
    labels += [
        label for label in _BRACKETED.findall(text) if re.fullmatch(r"[^\W\d].*\d\w?", label)
    ]
    return next(filter(None, (header_problem(collector, label) for label in labels)), None)


@lru_cache(maxsize=1024)  # asked for each cell, where students drew different questions
def _forms(prompt: str, alphabet: str) -> tuple[str, ...]:
    """The prompt's words as typed and as plain text, since a quiz may hold either."""
    texts = prompt, plain_prompt(prompt, alphabet)
    forms = (_wording(text) for text in texts if len(text) >= _SHORTEST_PROMPT)
    return tuple(form for form in forms if form.strip())


def _wording(text: str) -> str:
    return " {} ".format(" ".join(re.findall(r"\w+", text.casefold())))


def assign_problems(
    collector: Collector,
    file: str,
    questions: Sequence[Question],
    chosen: Chosen,
    exclusive: Callable[[list[Question]], bool],
) -> dict[Question, Problem]:
    """Find each question's problem. Raises IntakeError.

    The instructor's choices come first, then what headers name, then the order if it leaves no
    doubt. Questions that name one problem are a group if they are `exclusive`: nobody got two.
    """
    placed = chosen_problems(collector, file, questions, chosen)
    named = {q: named_problem(collector, q.text) for q in questions if q not in placed}
    for problem in collector.problems:
        own = [question for question in named if named[question] is problem]
        if problem in placed.values():
            continue
        # A question that only holds the prompt may be a variant which asks for more.
        forms = _forms(problem.prompt, problem.alphabet)
        sure = (_labelled(collector, q.text) or _wording(q.text) in forms for q in own)
        if len(own) == 1 or (all(sure) and exclusive(own)):
            placed |= dict.fromkeys(own, problem)
    candidates = [q for q in questions if q in placed or not is_aside(q)]
    by_order = dict(zip(candidates, collector.problems, strict=False))
    agreed = all(by_order.get(q) is problem for q, problem in (named | placed).items() if problem)
    # Whoever heads columns with bare ids would have headed the rest so too.
    agreed = agreed and not any(plain(q.text) == plain(p.id) for q, p in placed.items())
    ordered = len(placed) < len(collector.problems) == len(candidates) and agreed
    if ordered:
        placed = by_order
    if not placed:
        raise IntakeError(
            f"{file}: it is not certain which question is which problem. "
            f"{HOW_TO_CHOOSE}{_numbered_list(questions)}"
        )
    if any(not chosen and plain(q.text) != plain(problem.id) for q, problem in placed.items()):
        pairs = (
            f'{p.id} from "{shorten(q.header)}"' for q, p in sorted(placed.items(), key=_column)
        )
        why = "by their order" if ordered else "by their wording"
        collector.warnings.append(
            f"{file}: questions were matched {why}: {', '.join(pairs)}. "
            "If that is wrong, use --question."
        )
    elif ordered:
        collector.warnings.append(f"{file}: the other questions were matched by their order.")
    for problem in () if chosen else collector.problems:
        if (size := sum(other is problem for other in placed.values())) > 1:
            collector.warnings.append(
                f"{file}: {size} questions were taken for a group, and all are graded as "
                f"{problem.id}. If they ask for different answers, give each a problem of its own."
            )
    return placed


def _column(pair: tuple[Question, Problem]) -> int:
    return pair[0].at


def _choose(file: str, questions: Sequence[Question], wanted: str) -> Question:
    """Find the question that the instructor means, by number, id or header. Raises IntakeError."""
    if re.fullmatch("[0-9]{1,3}", wanted) and 1 <= int(wanted) <= len(questions):
        return questions[int(wanted) - 1]
    same = [q for q in questions if plain(wanted) in (plain(q.header), q.key or None)]
    found = same or [q for q in questions if plain(wanted) in plain(q.header)]
    if len(found) != 1:
        count = "several questions fit" if found else "no question fits"
        raise IntakeError(
            f'{file}: {count} "{wanted}". Give its number:{_numbered_list(questions)}'
        )
    return found[0]


def _numbered_list(questions: Sequence[Question]) -> str:
    return "".join(f"\n  {n}  {shorten(q.header, 70)}" for n, q in enumerate(questions[:60], 1))
