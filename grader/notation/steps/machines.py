"""Tables, edge lists and JFLAP files whose states say what they mean.

They are laid out as plain machines are. But a cell may refer to a row by its meaning, and a state
with no row is kept, since a missing row is a wrong step and not a fault of notation.
"""

import re
from collections import Counter

from grader.automata import Machine
from grader.notation.declarations import Declaration, find_declaration
from grader.notation.edges import declared_states, read_lines
from grader.notation.errors import shorten
from grader.notation.jflap import read_jflap, state_labels
from grader.notation.limits import MAX_NAME
from grader.notation.reader import TableLayout, find_layout, is_file
from grader.notation.source import Source
from grader.notation.states import Mention
from grader.notation.steps.annotated import AnnotatedMachine, Row, Sheet
from grader.notation.steps.heads import Head, Phrase, maybe_head, read_head
from grader.notation.steps.legend import take_legend
from grader.notation.symbols import fold
from grader.notation.table import NO_EDGE, read_columns
from grader.notation.table_layout import Span, split_row

# A space that does not end a cell. Folding has removed any that the student typed.
_GLUE = "\xa0"
_LAST_COLUMN = re.compile(
    r"^[^=\n]*?\w[ \t|,;]+(meanings?|means|stands for|old states|subset|set|pair|class)[ \t|]*$",
    re.IGNORECASE | re.MULTILINE,
)
_HEADER = re.compile(r"^[ \t|]*+states?\b(.*)", re.IGNORECASE | re.MULTILINE)
_COMMENT = re.compile(r"\s*(?:#+|//) *=?(.*)")


def read_annotated(
    source: Source, *, ordered: bool = False, sets: bool = False
) -> AnnotatedMachine | None:
    """None if the text is no machine. The source comes from `open_steps`."""
    if is_file(source):
        return _jflap(source)
    legend = take_legend(source)
    _drop_scratch(source)
    extra = _LAST_COLUMN.search(source.text)
    if extra:
        source.blank(*extra.span(1))
    sheet = Sheet(source, ordered=ordered, sets=sets)
    layout = find_layout(source)
    if isinstance(layout, TableLayout):
        return _table(sheet, layout, legend, extra.span(1) if extra else None)
    return _edge_list(sheet, legend) if layout else None


def _drop_scratch(source: Source) -> None:
    """Above the last table may stand closures, rounds of classes, or a machine on the way to it."""
    letters = sorted(source.alphabet or "")
    headers = [
        header.start()
        for header in _HEADER.finditer(source.text)
        if sorted(re.findall(r"[^\s|,;&]+", header[1])) == letters
    ]
    above = [(begin, end) for begin, end in source.lines() if headers and begin < headers[-1]]
    if not all(find_declaration(source, *line, loose=False) for line in above):
        kept = headers[-1]
        # Where no other machine stands above, "start:" and "final:" lines are this table's.
        if len(headers) == 1 and not re.search("->|→", source.text[:kept]):
            while find_declaration(source, *above[-1], loose=False):
                kept = above.pop()[0]
        source.text = "\n" * kept + source.text[kept:]
        source.note("Only the last table was graded, not what stands above it.")


def _jflap(source: Source) -> AnnotatedMachine | None:
    machine = read_jflap(source)[0]
    if not isinstance(machine, Machine):
        return None
    rows = []
    for name, label in zip(machine.names, state_labels(source), strict=True):
        own, note = (maybe_head(source, fold(text, "")) for text in (name, label))
        own = own or Head(Phrase(name, (name,)), None)
        rows.append(Row(own.name, own.meaning or (note and (note.meaning or note.name)), None))
    return AnnotatedMachine(machine, tuple(rows))


def _table(
    sheet: Sheet, layout: TableLayout, legend: list[Head], extra: Span | None
) -> AnnotatedMachine:
    source, (lines, header, declarations) = sheet.source, layout
    for begin, end in lines[: header.line]:
        source.note(f'"{shorten(source.written[begin:end].strip())}" was taken for a title.')
    columns = read_columns(source, header, sheet.draft)
    if extra:
        header = header._replace(columns=[*header.columns, extra])
    lines = lines[header.line + 1 :]
    # One + in a row may be its final mark, so only several show that + joins states.
    sums = any(source.text.count(" + ", *line) > 2 for line in lines)
    source.rewrite(
        rf"(?<=\S) {{1,3}}(?:or|and|OR|[=∪/{'+' * sums}]) {{1,3}}(?=\S)",
        lambda join: join[0].replace(" ", _GLUE),
    )
    rows = [split_row(source, line, header) for line in lines]
    texts = [source.text[slice(*span)] for span, _ in rows]
    if header.separator not in ("", ","):
        texts = [text.replace(header.separator, " ") for text in texts]
    heads = [read_head(source, span[0], text) for (span, _), text in zip(rows, texts, strict=True)]
    used = [source.text[slice(*cell)] for _, cells in rows for cell in cells[: len(columns)]]
    name_at = _place_of_name([head.name for head in heads], used)
    for line, ((begin, _), cells), text in zip(lines, rows, texts, strict=True):
        head = read_head(source, begin, text, name_at=name_at)
        beside = source.text[slice(*cells[-1])] if extra else _comment(source, line)
        if not head.meaning and (aside := maybe_head(source, beside)):
            head = head._replace(meaning=aside.meaning or aside.name)
        twins = sheet.named(head.name)
        # The closure's start may look like an ordinary state.
        if any((twin in sheet.draft.starts) == head.start for twin in twins):
            message = f"there are two rows for {shorten(head.name.text)}. Keep one, or rename one."
            raise source.error(begin, message)
        sheet.add_row(head, begin)
    _apply(sheet, legend, declarations)
    for state, (_, cells) in enumerate(rows):
        for labels, (begin, end) in zip(columns, cells, strict=False):
            text = source.text[begin:end]
            if NO_EDGE.fullmatch(text) and not sheet.named(Phrase(text, ())):
                targets = []
            else:
                targets = sheet.targets(read_head(source, begin, text), begin)
            sheet.add_cell(state, labels, targets, begin)
    return sheet.finish(lines[0][0], "Put a - before its name, as in -z1.")


def _place_of_name(heads: list[Phrase], cells: list[str]) -> int | None:
    """In "z1 (x1,y1)" or "(x1,y1) z1", only the cells show that z1 is no part of the meaning.

    The most cells decide, since a slip may leave a lone x1 where "x1 or y1" was meant.
    """
    uses = Counter("".join(cell.split()) for cell in cells)
    whole, long = {head.key for head in heads}, [head for head in heads if head.words]
    votes: dict[int | None, int] = {None: sum(uses[h.key] for h in long if len(h.words) > 1)}
    for place in (0, -1):
        votes[place] = sum(uses[word] for word in {head.words[place] for head in long} - whole)
    return max(votes, key=votes.__getitem__)


def _comment(source: Source, line: Span) -> str:
    end = line[0] + len(source.text[slice(*line)].rstrip())
    comment = _COMMENT.match(source.written, end, line[1])
    return fold(comment[1], "") if comment else ""


def _edge_list(sheet: Sheet, legend: list[Head]) -> AnnotatedMachine:
    source = sheet.source
    # Before an arrow, edges.lark takes one word for a state.
    source.rewrite(r"^[^-→\n]+", lambda m: re.sub(r"(?<=\w) or (?=\w)", "_or_", m[0]))
    arrows, declarations = read_lines(source)
    origins = []
    for arrow in arrows:
        head = _head(source, arrow.source, arrow.begin)
        state = next(iter(sheet.named(head.name)), None)
        if state is None and not head.name.is_word:
            state = sheet.find(head.name)
        origins.append(sheet.add_row(head, arrow.begin) if state is None else state)
    _apply(sheet, legend, [])
    for origin, arrow in zip(origins, arrows, strict=True):
        targets = sheet.targets(_head(source, arrow.targets, arrow.begin), arrow.begin)
        sheet.add_cell(origin, arrow.labels, targets, arrow.begin)
    _apply(sheet, [], declarations)
    return sheet.finish(source.lines()[0][0], 'Add a line like "start: z1".')


def _head(source: Source, mention: Mention, base: int) -> Head:
    return read_head(source, base + mention.offset, mention.name.replace("_or_", " or "))


def _apply(sheet: Sheet, legend: list[Head], declarations: list[Declaration]) -> None:
    source = sheet.source
    for head in legend:
        states = sheet.named(head.name)
        if states:
            sheet.describe(states[0], head)
        elif head.meaning and (state := sheet.find(head.meaning)) is not None:
            sheet.describe(state, head._replace(meaning=head.name))
        else:
            source.note(f"{shorten(head.name.text)} is given a meaning, but has no row.")
    for declaration in declarations:
        start, base = declaration.role == "start", declaration.rest - 1
        listed = declaration.role in ("start", "final") and declared_states(source, declaration)
        stack = [listed] if listed else []
        while stack:
            mention = stack.pop()
            if len(mention.name) > MAX_NAME and mention.members:
                stack += reversed(mention.members)
                continue
            head = _head(source, mention, base)
            nobody = mention is listed and mention.members == ()  # final: ∅
            state = None if nobody else _declared(sheet, mention, head.name, start=start)
            if state is None and mention.members is None:
                state = sheet.state(head.name, base + mention.offset)
            if state is None:
                stack += reversed(mention.members or ())
            else:
                sheet.describe(state, Head(head.name, None, start, not start))


def _declared(sheet: Sheet, mention: Mention, name: Phrase, *, start: bool) -> int | None:
    """None where the mention lists several states, as "p, q" does even if {p,q} is one."""
    members = mention.members
    if not members or " or " in mention.name:
        return sheet.find(name, start=start)
    if members[0].offset == mention.offset:
        return None
    if mention.name[0] == "{" and any(member.members for member in members):
        return next(iter(sheet.named(name)), None)
    are_rows = all(sheet.named(Phrase(member.name, ())) for member in members)
    return sheet.find(name, start=start, by_meaning=not are_rows)
