"""An edge list as the work for a construction, where a state may be called by its meaning."""

from functools import cache

from lark import Lark

from grader.notation import grammar
from grader.notation.formats.edges.lines import read_edge_lines
from grader.notation.states import MentionBuilder
from grader.notation.steps.annotated import AnnotatedDraft, AnnotatedMachine
from grader.notation.steps.declared import mark_declared
from grader.notation.steps.heads import head_of


@cache
def _parser() -> Lark:
    starts = ["line", "listed"]
    return grammar.load(__package__, "joined", start=starts, transformer=MentionBuilder())


def read_annotated_edges(annotated: AnnotatedDraft) -> AnnotatedMachine:
    source = annotated.source
    # A list may stand below its keyword, with joined names as with plain ones.
    source.rewrite(r"(?<=:)[ \t]*+\n(?=\w+(?:(?:, ?| or )\w+)* *$)")
    arrows, declarations = read_edge_lines(source, _parser())
    origins = []
    for arrow in arrows:
        head = head_of(source, arrow.source, arrow.begin)
        state = next(iter(annotated.named(head.name)), None)
        if state is None and not head.name.is_word:
            state = annotated.find(head.name)
        origins.append(annotated.add_row(head, arrow.begin) if state is None else state)
    annotated.apply_legend()
    for origin, arrow in zip(origins, arrows, strict=True):
        targets = annotated.targets(head_of(source, arrow.targets, arrow.begin), arrow.begin)
        annotated.add_cell(origin, arrow.labels, targets, arrow.begin)
    mark_declared(annotated, declarations, _parser())
    return annotated.finish(source.lines()[0][0], 'Add a line like "start: z1".')
