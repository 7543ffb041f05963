"""Finds the answers in the text of one file."""

import re
from bisect import bisect_right
from collections.abc import Collection
from dataclasses import dataclass

from grader.intake.collector import Collector
from grader.intake.content import read_document
from grader.intake.documents.autocorrect import undo_autocorrect
from grader.intake.documents.page import Document, Doubt
from grader.intake.files import File
from grader.intake.headings import is_list
from grader.intake.names import stem
from grader.intake.readable import is_readable, reads_alike
from grader.intake.section import Section, Suspect
from grader.intake.sections import split_sections
from grader.intake.tex import definitions_in, takes_definitions
from grader.notation import is_blank, shorten
from grader.problems import Problem

_BINARY = re.compile(r"[\x00-\x08]")
OTHER_PROBLEM = re.compile(r"(?<![a-z])(?:q|p|question|problem|ex)[\W_]?\d", re.IGNORECASE)
_MOST_TRIED = 3  # suspects in one section
_BY_HAND = "it holds a picture or the like in place of text, so it needs grading by hand."
_ONLY_A_LIST = "it holds only an automatic list's number, so it needs grading by hand."


@dataclass(frozen=True, slots=True)
class SectionedText:
    """A file's text, cut at its [q1] lines. The first section is what stands above them."""

    document: Document
    warning: str | None
    sections: list[Section]

    @property
    def has_headers(self) -> bool:
        return any(section.problem for section in self.sections[1:])

    @property
    def has_plain_headers(self) -> bool:
        """Whether it is surely a file of answers. A handout may have headings too."""
        return any(section.problem and section.plain for section in self.sections[1:])


def open_text(
    collector: Collector,
    file: File,
    data: bytes,
    kind: str | None,
    named: Problem | None,
    filed: Collection[str] = (),
) -> SectionedText:
    """Get a file's text, and cut it at its [q1] lines. Raises Unreadable."""
    document, warning = read_document(data, kind, file.name)
    return SectionedText(
        document, warning, split_sections(document.text, collector.names, named, filed)
    )


def add_text(collector: Collector, student: str, file: File, opened: SectionedText) -> None:
    """Record the answers in a text, or why it holds none."""
    collector.enrol(student)
    collector.originals[student].setdefault(file.label, file.read)
    document, (top, *sections) = opened.document, opened.sections
    if opened.warning and (top.problem or sections):
        collector.warnings.append(f"{student}, {file.label}: {opened.warning}")
    for section in opened.sections:
        for suspect in section.suspects:
            collector.wait_if_unanswered(student, suspect.problem, file.attempt)
    if not (top.problem or opened.has_headers) and is_list(document.text):
        collector.wait_for_person(student, file.attempt)
    if top.problem and not opened.has_headers:
        whole = Section(None, top.problem, 1, document.text, 0, top.doubts, top.suspects)
        _add(collector, student, file, document, whole, [doubt for _, doubt in document.doubts])
    elif sections:
        _add_sections(collector, student, file, opened)
    else:
        collector.set_aside(student, file.label, _why_unmatched(collector, file, document))
        if document.doubts or document.autocorrected or _BINARY.search(document.text, 0, 2000):
            collector.wait_for_person(student, file.attempt)
        elif document.text.strip():
            collector.wait_if_empty(student)
            if problems_named(collector, file) or not OTHER_PROBLEM.search("/".join(file.path)):
                collector.wait_if_it_fits(student, file.answer(document.text, 1, None, (), False))


def problems_named(collector: Collector, file: File) -> list[Problem]:
    """Find the problems that a file's name mentions, or else its path, as q1/a.jff does."""
    for depth in range(1, min(len(file.path), 10) + 1):
        if found := collector.names.within("/".join(map(stem, file.path[-depth:]))):
            return found
    return []


def _add_sections(collector: Collector, student: str, file: File, opened: SectionedText) -> None:
    """Record the answer under each [q1] line, and list the text that belongs to no problem."""
    document, (top, *sections) = opened.document, opened.sections
    doubts: list[list[Doubt]] = [[] for _ in opened.sections]
    headers = [section.header for section in sections]
    for line, doubt in document.doubts:
        index = bisect_right(headers, line)
        # A numbered list of [q1] lines swallows nothing.
        if doubt is not Doubt.LIST or not index or headers[index - 1] != line:
            doubts[index].append(doubt)
    headed = {section.problem.id for section in sections if section.problem}
    if top.problem and top.problem.id not in headed:
        _add(collector, student, file, document, top, doubts[0])
    elif Doubt.PICTURE in doubts[0]:
        collector.set_aside_if_short(
            student, file.label, "It has a picture above the first [ ] line."
        )
        collector.wait_for_person(student, file.attempt)
    elif not is_blank(top.text, ""):
        start = shorten(" ".join(top.text[:200].split()))
        reason = f'The text above the first [ ] line belongs to no problem: "{start}".'
        collector.set_aside_if_short(student, file.label, reason)
        if not opened.has_headers:
            collector.wait_if_empty(student)
        elif (first := sections[0].problem) and not sections[0].plain:
            # The first answer may have gone without a heading.
            for problem in collector.problems[: collector.problems.index(first)]:
                collector.wait_if_unanswered(student, problem, file.attempt)
    definitions = definitions_in((section.line, section.text) for section in opened.sections)
    for section, own in zip(sections, doubts[1:], strict=True):
        if not section.problem:
            reason = f"[{section.title}] is not a problem in this set, so the text under it"
            collector.set_aside(
                student, file.label, f"{reason} (line {section.line}) was not graded."
            )
            continue
        _add(collector, student, file, document, section, own, definitions)


def _add(
    collector: Collector,
    student: str,
    file: File,
    document: Document,
    section: Section,
    doubts: list[Doubt],
    definitions: str = "",
) -> None:
    """Record one section as an answer, with flags for what formatting may have changed."""
    problem, text = section.problem, section.text.rstrip("\n ")
    assert problem
    flags = tuple(
        f"Line {line} may begin the answer to {other.id}, but only [{other.id}] does that. "
        f"What follows was read as part of {problem.id}."
        for other, line, _, _ in section.suspects
    )
    for flag in flags:
        collector.set_aside(student, file.label, flag)
    flags += tuple(section.doubts)
    if document.autocorrected:
        text, undone = undo_autocorrect(problem, text)
        flags += undone
    if problem.task.is_manual:
        # No sign at the start of a line changes a proof.
        doubts = [doubt for doubt in doubts if doubt is not Doubt.LIST]
    if doubts:
        flags += tuple(f"{file.label}: {doubt.value}" for doubt in dict.fromkeys(doubts))
    pictured = Doubt.PICTURE in doubts
    answer = file.answer(text, section.line, None, flags, False)
    if definitions and takes_definitions(text):
        answer = answer._replace(definitions=definitions)
    if pictured and not is_readable(problem, answer.in_context()[0]):
        answer = answer._replace(fault=_BY_HAND, by_hand=True)
    elif Doubt.LIST in doubts and problem.statement.options and not text.strip():
        answer = answer._replace(fault=_ONLY_A_LIST, by_hand=True)
    elif any(_changes_answer(problem, section.text, s) for s in section.suspects[:_MOST_TRIED]):
        answer = answer._replace(by_hand=True)
    collector.add(student, problem, answer)
    if pictured:
        collector.wait_for_person(student, file.attempt)


def _changes_answer(problem: Problem, text: str, suspect: Suspect) -> bool:
    """Whether what may be another problem's answer would be graded as this one's."""
    above, below = text[: suspect.start], text[suspect.body :]
    may_be_two = is_readable(problem, above) or is_readable(suspect.problem, below)
    return may_be_two and not reads_alike(problem, text, above)


def _why_unmatched(collector: Collector, file: File, document: Document) -> str:
    if not document.text.strip():
        return _BY_HAND if document.doubts else "This file is empty."
    if mentioned := problems_named(collector, file):
        return f"Its name fits several problems: {', '.join(p.id for p in mentioned)}."
    header = f"[{collector.problems[0].id}]"
    if document.text.lstrip().startswith("<"):
        return "Its name holds the id of no problem in this set."
    return f"Its name holds no problem's id, and it has no line like {header} above an answer."
