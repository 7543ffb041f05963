"""Meanings that stand on lines of their own, above or below a machine or in its comments."""

import re
from collections import Counter

from grader.notation.declarations import find_declaration
from grader.notation.source import Source
from grader.notation.steps.heads import Head, maybe_head
from grader.notation.symbols import fold

_GROUP = "\x02"
_MARK = r"(?:[-+±*→]|->)?"
_OPERAND = rf"(?:[\w']++|∅|{_GROUP}++)"
_JOIN = r"(?: +(?:or|and|U) +| *[+/∪] *)"
_TITLE = re.compile(r"\s*(?:where|with|meanings?|legend|key)(?::|\s|$)", re.IGNORECASE)
_NEXT = re.compile(r"[,;](?= *[-+±]?[\w']+ *=)|$")


def _pattern(join: str) -> re.Pattern[str]:
    return re.compile(
        rf"\s*+{_MARK} *+[\w']++{_MARK} *+(?P<sign>[=:]) *+"
        rf"{_OPERAND}(?:{join}{_OPERAND})*+(?: {_GROUP}++)?{_MARK}[.,;]?\s*+"
    )


_ENTRY, _ENTRY_WITH_COMMAS = _pattern(_JOIN), _pattern(rf"(?:{_JOIN}| *, *)")


def take_legend(source: Source) -> list[Head]:
    """Each line like "z1 = x1 or y1". They are blanked in the source."""
    text = source.text
    uses = Counter(re.findall(r"[\w']+", text))
    letter = f"[{re.escape(source.alphabet or 'a')}]"
    csv = re.search(rf'^[^=:\n]*, *"?{letter}"? *$', text, re.MULTILINE)
    entry = _ENTRY if csv else _ENTRY_WITH_COMMAS
    defined = set(re.findall(r"(?<![\w'])([\w']++)[-+±*]? *+=", text))
    found: list[Head] = []
    kept = list(text)
    for begin, end in source.lines():
        title = _TITLE.match(text, begin, end)
        left = title.end() if title else begin
        entries = _entries(source, text[left:end], entry)
        if defined.intersection(re.findall(r"(?<=[^=:,; ]) ++\+([\w']+)", text[left:end])):
            entries = []  # in "z1 = x1 +z2 +z3", the last two are cells with final marks
        if find_declaration(source, begin, end, loose=True):
            # "A = {p,q}" lists the accepting states, unless there is a state called A.
            is_state = entries and uses[entries[0].name.text] > 1 and "=" in text[begin:end]
            entries = entries if is_state else []
        if entries or (title and not text[left:end].strip()):
            found += entries
            kept[begin:end] = " " * (end - begin)
    source.text = "".join(kept)

    folded = fold(source.written[: len(text)], source.alphabet or "")
    for comment in re.finditer(r"^ *(?:#+|//)(.{1,2000})$", folded, re.MULTILINE):
        if text[comment.start()] == " ":
            entries = _entries(source, comment[1], _ENTRY_WITH_COMMAS)
            found += [Head(head.name, head.meaning) for head in entries if uses[head.name.text]]
    return found


def _entries(source: Source, line: str, entry: re.Pattern[str]) -> list[Head]:
    """Nothing, unless the whole line is entries."""
    if "=" not in line and ":" not in line:
        return []
    flat, entries, begin = _flattened(line), [], 0
    for cut in _NEXT.finditer(flat):
        match = entry.fullmatch(flat, begin, cut.start())
        head = maybe_head(source, line[begin : cut.start()].rstrip(" .")) if match else None
        if not match or not head or (match["sign"] == ":" and "," in match[0]):
            return []
        entries.append(head)
        begin = cut.end()
    return entries


def _flattened(line: str) -> str:
    """The line with all that is in brackets hidden, character for character."""
    depth, flat = 0, []
    for character in line:
        depth += character in "({[<⟨"
        flat.append(_GROUP if depth else character)
        depth -= depth > 0 and character in ")}]>⟩"
    return "".join(flat)
