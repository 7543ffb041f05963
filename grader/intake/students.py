"""Reads the files of one student."""

from dataclasses import replace

from grader.intake.content import ZIP, binary_kind, not_text
from grader.intake.files import (
    MAX_FILE_BYTES,
    MAX_STUDENT_ZIP_ENTRIES,
    File,
    Unreadable,
    list_zip,
    open_zip,
)
from grader.intake.names import stem
from grader.intake.sections import Section, split_sections, stray_headers
from grader.intake.submission import Answer
from grader.intake.tray import Tray
from grader.notation import decode, is_blank, shorten
from grader.problems import Problem


def read_file(
    tray: Tray, student: str, file: File, assumed: Problem | None = None, *, zipped: bool = False
) -> None:
    """`assumed` is the problem that a file answers if neither its name nor a [q1] line says."""
    mentioned = _mentioned(tray, file)
    named = mentioned[0] if len(mentioned) == 1 else assumed
    try:
        data = file.read()
        kind = binary_kind(data)
        if kind == ZIP and not zipped:
            listing = list_zip(open_zip(data), MAX_FILE_BYTES, MAX_STUDENT_ZIP_ENTRIES)
            if not listing.files:
                raise Unreadable("this ZIP is empty.")
            for inner in listing.files:
                inner = File((*file.path, *inner.path), inner.read)
                read_file(tray, student, inner, assumed, zipped=True)
            return
        if kind:
            raise not_text(kind)
    except Unreadable as error:
        if named:
            flag = f"{file.label}: {error}"
            tray.add(student, named, Answer(file=file.label, fault=str(error), flags=(flag,)))
        else:
            tray.set_aside(student, file.label, str(error))
        return

    decoded = decode(data)
    top, *sections = split_sections(decoded.text, tray.names, named)
    if decoded.warning and (named or sections):
        tray.warnings.append(f"{student}, {file.label}: {decoded.warning}")
    answer = Answer(file=file.label)
    if named and not any(section.problem for section in sections):
        tray.add(student, named, replace(answer, text=decoded.text))
    elif sections:
        _add_sections(tray, student, answer, top, sections)
    else:
        tray.set_aside(student, file.label, _why_unmatched(tray, file, decoded.text, mentioned))


def _mentioned(tray: Tray, file: File) -> list[Problem]:
    """By the file's own name, or else with its folders, as in q1/answer.jff or q1/a.jff."""
    for depth in range(1, len(file.path) + 1):
        if found := tray.names.within("/".join(map(stem, file.path[-depth:]))):
            return found
    return []


def _add_sections(
    tray: Tray, student: str, answer: Answer, top: Section, sections: list[Section]
) -> None:
    tray.enrol(student)
    if top.problem and not any(section.problem is top.problem for section in sections):
        tray.add(student, top.problem, replace(answer, text=top.text))
    elif not is_blank(top.text, ""):
        start = shorten(" ".join(top.text[:200].split()))
        reason = f'The text above the first [ ] line belongs to no problem: "{start}".'
        tray.set_aside_if_short(student, answer.file, reason)
    headed = {section.problem.id for section in sections if section.problem}
    for section in sections:
        if section.problem:
            flags = tuple(
                f"Line {line} may begin the answer to {other.id}, but only [{other.id}] does that. "
                f"What follows was read as part of {section.problem.id}."
                for line, other in stray_headers(section, tray.names)
                if other.id not in headed
            )
            for flag in flags:
                tray.set_aside(student, answer.file, flag)
            found = replace(answer, text=section.text, line=section.line, flags=flags)
            tray.add(student, section.problem, found)
        else:
            reason = f"[{section.title}] is not a problem in this set, so the text under it"
            tray.set_aside(student, answer.file, f"{reason} (line {section.line}) was not graded.")


def _why_unmatched(tray: Tray, file: File, text: str, mentioned: list[Problem]) -> str:
    if not text.strip():
        return "This file is empty."
    if mentioned:
        return f"Its name fits several problems: {', '.join(p.id for p in mentioned)}."
    header = f"[{tray.problems[0].id}]"
    if text.lstrip().startswith("<"):
        return "Its name holds the id of no problem in this set."
    return f"Its name holds no problem's id, and it has no line like {header} above an answer."
