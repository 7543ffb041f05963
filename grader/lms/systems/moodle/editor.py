"""Undoes what Moodle's sheets make of bold, italics, pictures and attachments."""

import re

from grader.intake.documents.cells import LONGEST_REBUILT, Cell, is_all_answer
from grader.intake.own_lines import is_given_state
from grader.intake.readable import is_readable, reads_alike, reads_cleanly
from grader.problems import Problem

# The label is translated, and follows the answer with no space. Each file has its size after it.
_LAST_SIZE = re.compile(r"\(\d[\d.,]*\s?(?:[KMG]i?[Bo]|[КМГ][Бб]\w*|bytes?|octets?|байт)\)$", re.I)
_LABEL = re.compile(
    r"(?:Attachments|Anhänge|Dateianhänge|Annexes|(?:Fichiers|Pièces) jointe?s|"
    r"(?:Archivos a|A)djuntos|Anexos|Allegati|Bijlagen)\s?: "
)
_ALT = re.compile(r"\[([^\[\]]{1,750})\]")
_ITALICS = re.compile(r"(?<![\w\\}])_(?=\S)((?:[^_\n]|(?<=\w)_(?=[\w{])){1,2000}?)_(?!\w)")
_WORD = re.compile(r"\\?[^\W_]+")
# Other Greek capitals, such as Λ and Σ, are signs in their own right.
_SMALL = str.maketrans("ABCDEFGHIJKLMNOPQRSTUVWXYZΕ", "abcdefghijklmnopqrstuvwxyzε")
_BOLD = "Moodle's sheet turns bold text and headings into capitals"
PLAINER = f"{_BOLD}, and italics into _text_. That was undone."


def without_attachments(cell: Cell) -> Cell:
    """Take the list of attached files off the end, and note it."""
    text = cell.text.rstrip()
    label = _LABEL.search(text)
    if label and (label.start() == 0 or _LAST_SIZE.search(text[-40:])):
        return cell._replace(text=text[: label.start()]).lacking(text[label.end() :])
    if _LAST_SIZE.search(text[-40:]):
        return cell.lacking(text.rpartition(": ")[2])
    return cell


def without_pictures(problem: Problem, cell: Cell) -> Cell:
    """Take out each [description] that stands for a picture, and note it."""
    letters = set(problem.alphabet)

    def is_picture(alt: str) -> bool:
        words = re.findall(r"[^\W\d_]{2,}", alt)
        if alt == problem.id:
            return False
        is_alone = cell.text.strip() == f"[{alt}]"
        return is_alone or any(not set(word.lower()) <= letters for word in words)

    found = [match[0] for match in _ALT.finditer(cell.text) if is_picture(match[1])]
    if not found or problem.task.is_manual or is_all_answer(problem, cell.text):
        return cell
    rest = _ALT.sub(lambda match: "" if match[0] in found else match[0], cell.text)
    return cell._replace(text=rest if is_readable(problem, rest) else cell.text).lacking(found[0])


def without_italics(problem: Problem, cell: Cell) -> Cell:
    """Take off the underscores that stand for italics."""
    text = cell.text
    if "_" not in text or "_" in problem.alphabet or problem.task.is_manual:
        return cell
    plain = _ITALICS.sub(r"\1", text[:LONGEST_REBUILT]) + text[LONGEST_REBUILT:]
    # Italics may also begin or end within a word, as in _q_0.
    if not reads_cleanly(problem, plain) and reads_cleanly(problem, text.replace("_", "")):
        plain = text.replace("_", "")
    if plain == text or (reads_cleanly(problem, text) and not reads_cleanly(problem, plain)):
        return cell
    return cell.read_as(plain, "Moodle's sheet writes italics as _text_, so the _ were left out.")


def plainer(problem: Problem, text: str) -> list[str]:
    """List what the text may have been without italics and bold. The least change is first."""
    upright = text if "_" in problem.alphabet else _ITALICS.sub(r"\1", text)
    return [one for one in dict.fromkeys([upright, *_unbolded(problem, upright)]) if one != text]


def _unbolded(problem: Problem, text: str) -> list[str]:
    """List what the text may have been, if its capitals stand for bold. The least change is first.

    Capitals in the alphabet or in the name of a given state are left alone.
    """
    words = set(_WORD.findall(text))
    lowered = {
        word: word.translate(_SMALL)
        for word in words
        if not word.istitle() or len(word) < 3
        if not is_given_state(problem, word)
        if not any(letter.isupper() and letter in problem.alphabet for letter in word)
    }
    spelled = {w for w, small in lowered.items() if set(small) <= {*problem.alphabet, "ε"}}
    twins = {
        word
        for word, small in lowered.items()
        if word not in spelled and (small in words or is_given_state(problem, small))
    }

    def lower(chosen: set[str]) -> str:
        return _WORD.sub(lambda match: lowered[match[0]] if match[0] in chosen else match[0], text)

    return [lower(twins), lower(twins | spelled), lower(set(lowered))]


def without_bold(problem: Problem, cell: Cell) -> Cell:
    """Lower the capitals that stand for bold, if the text reads well only then."""
    text = cell.text
    if problem.task.is_manual or text == text.translate(_SMALL) or len(text) > LONGEST_REBUILT:
        return cell
    others = _unbolded(problem, text)
    if reads_cleanly(problem, text):
        is_sure = others[0] == text or reads_alike(problem, text, others[0])
        return cell if is_sure else cell.doubted(f"{_BOLD}, and a name is here in both cases.")
    changed = [other for other in dict.fromkeys(others) if other != text]
    found = [other for other in changed if reads_cleanly(problem, other)]
    if not found and not is_readable(problem, text):
        found = [other for other in changed if is_readable(problem, other)]
    if found:
        return cell.read_as(found[0], f"{_BOLD}, so they were read as small letters.")
    return cell if others[0] == text else cell.doubted(f"{_BOLD}, which may have changed a name.")
