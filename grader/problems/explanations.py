"""Finds what a student wrote for a person in the places that the readers of answers pass over."""

import html
import re
from collections import Counter
from collections.abc import Iterable

from grader.notation import MAX_CHARACTERS, is_attempt
from grader.notation.attempts import GIVING_UP
from grader.notation.decoding import clean
from grader.prompts import plain_prompt

_HANDED_OUT = re.compile(r"\s*(?:#|//) (?:Task:|Below, write:)")
_COMMENT_LINE = re.compile(r"\s*(?:#|//) (.*)")
_BLOCK_COMMENT = re.compile(r"/\*((?:[^*/]|\*(?!/)|/(?!\*))*+)\*/|<!--((?:[^<-]|-(?!->))*+)-->")
_JFLAP_NOTE = re.compile(r"<(?:text|label)>([^<]++)</")
_REASON = re.compile(r"\b(?:because|since|therefore|hence|thus|so that)\b", re.IGNORECASE)
_WORD = re.compile(r"[^\W\d_]{2,}")
_FEWEST_WORDS = 3
_LONG_WORD = re.compile(r"(?<![\w\\])[^\W\d_]{3,}+(?!\w)")
# What bare answers of any kind are written with, and what leads up to one.
_ANSWER_WORD = re.compile(
    r"(?i)(?:answer|solution|result|problem|question|exercise|part|option|choice|choose|think"
    r"|yes|true|false|correct|not|none|all|and|but|the|are|they|only|both|for|with|then|after|from"
    r"|out|inside|outside|member|word|string|language|first|second|third|fourth|shortest|witness"
    r"|(?:accept|reject)(?:ed|ing)?|equal|equivalent|same|differ(?:ent)?|counterexample"
    r"|regex|regular|expression|[dn]fa|machine|mealy|moore|table|transition|edge|alphabet|state"
    r"|start|initial|final|input|output|next|old|new|present|read|letter|step|stuck|dead|trap"
    r"|empty|set|eps|epsilon|lambda|phi|sigma|delta|e?clos(?:e|ure)|eliminate|remove|round|class"
    r"|pair|unreachable|minimal|subset|name|print|here)(?:e?s)?"
)
_MARKUP = re.compile(r"\\(?:begin|end|usepackage|documentclass)\S*|</?\w[^<>\n]{0,200}>|```\w*")
_FILE = re.compile(r'<structure|\bdigraph\b|\\node\b|stateDiagram|flowchart|graph [LT]|"\w+" *:')
# A state is known by standing at an arrow, in a set or a declaration, or at the head of a row.
_STATE_PLACE = re.compile(
    r"(?<![\w'/])[\w'/]++(?= *+-?\S{0,12}?(?:->|→))|(?:->|→) *+[\w']++|\{[\w, ]*+\}|δ ?\(.*"
    r"|^[^\w\n]*+(?i:start|initial|final|accept\w*|states)(?: states?)? *+[:=] *+\w++(?:, *+\w++)*+"
    r"|^[| ]*+[-+*±]++\w++",
    re.MULTILINE,
)
_ROW_HEAD = re.compile(r"^[^\w\n]*+(\w++)", re.MULTILINE)


def without_task(text: str) -> str:
    """The text with an empty line for each comment that answers.txt came with."""
    if "Below, write:" not in text and "Task:" not in text:
        return text
    return "\n".join("" if _HANDED_OUT.match(line) else line for line in text.split("\n"))


def own_text(text: str, prompt: str, alphabet: str) -> str:
    """The text without the comments that answers.txt came with, even if an editor wrapped them."""
    asked = " ".join(plain_prompt(prompt, alphabet).split()) if "Task:" in text else ""
    kept, is_handed_out = [], False
    for line in clean(text[:MAX_CHARACTERS]).split("\n"):
        comment = _COMMENT_LINE.match(line)
        goes_on = is_handed_out and comment is not None and " ".join(comment[1].split()) in asked
        is_handed_out = goes_on or bool(_HANDED_OUT.match(line))
        if not is_handed_out:
            kept.append(line)
    return "\n".join(kept).lstrip("\n").rstrip()


def comment_opening(alphabet: str) -> str:
    """The pattern for the marks that begin a comment. A letter of the alphabet begins none."""
    marks = "|".join(mark for mark in ("#", "//", "%") if mark[0] not in alphabet)
    return rf"(?:^|(?<=[ \t;]))(?:{marks or '(?!)'})++"


def asides(text: str, alphabet: str) -> list[str]:
    """The text's comments, or a JFLAP file's notes and state labels, if they say anything."""
    if "<structure" in text:
        # JFLAP writes comments of its own, and nobody types in its files.
        found = [html.unescape(note) for note in _JFLAP_NOTE.findall(text)]
    else:
        found = re.findall(f"{comment_opening(alphabet)}(.*)", text, re.M)
        found += (one or other for one, other in _BLOCK_COMMENT.findall(text))
    lines = list(dict.fromkeys(filter(None, map(str.strip, found))))
    return lines if lines and is_attempt("\n".join(lines), alphabet) else []


def reasons(text: str) -> list[str]:
    """The lines that give a reason, which may stand on the same line as a part of the answer."""
    return [line.strip() for line in text.split("\n") if _REASON.search(line)]


def lines_with_words(text: str, alphabet: str, shown: Iterable[str] = ()) -> list[str]:
    """The lines with words that no bare answer holds, if there are two such words or more.

    `shown` is what an answer may copy from its problem. A file's own words tell nothing.
    """
    if _FILE.search(text):
        return []
    counts = Counter(_LONG_WORD.findall(text))
    heads = (head for head in _ROW_HEAD.findall(text) if counts[head] > 1)
    known = set(_LONG_WORD.findall(" ".join([*shown, *heads, *_STATE_PLACE.findall(text)]).lower()))

    def words_in(line: str) -> list[str]:
        words = _LONG_WORD.findall(GIVING_UP.sub(" ", _MARKUP.sub(" ", line)))
        own = (word for word in words if word.strip(alphabet) and word.lower() not in known)
        return [word for word in own if not _ANSWER_WORD.fullmatch(word)]

    found = [(line.strip(), words) for line in text.split("\n") if (words := words_in(line))]
    every = [word for _, words in found for word in words]
    return [line for line, _ in found] if every[1:] and is_attempt(" ".join(every), "") else []


def has_sentences(text: str, alphabet: str) -> bool:
    """Whether the text has several words that are not over the alphabet, and is no "I give up"."""
    words = [word for word in _WORD.findall(text) if word.strip(alphabet)]
    return len(words) >= _FEWEST_WORDS and "<structure" not in text and is_attempt(text, alphabet)
