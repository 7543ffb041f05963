"""What the quizzes' editors and sheets do to an answer is undone, or waits for a person."""

import csv
import io

import pytest
from helpers import write

import grader

SET = "alphabet = 'ab'\npoints = 10\n[[problem]]\nid = 'q1'\nreference = 'b(a+b)*'\n"
RIGHT, HAND, WRONG = "right", "by hand", "wrong"
ROWS = [["state", "a", "b"], ["-s", "d", "t"], ["+t", "t", "t"], ["d", "d", "d"]]
LOSING = [*ROWS[:2], ["+t", "t", "d"], ROWS[3]]
EDGES = "start: s   final: t   s -b-> t   t -a,b-> t"
LAYOUTS = {
    "canvas": (["name", "id", "section_id", "submitted", "71: q1", "10"], "{n},{n},1,,@,0"),
    "new": (
        ["Name", "ID", "Submitted", "ItemID", "ItemType", "q1", "EarnedPoints", "Status"],
        "{n},{n},,71,essay,@,0,NotGraded",
    ),
    "moodle": (["Username", "Response 1"], "{n},@"),
    "forms": (["Timestamp", "Username", "q1"], ",{n},@"),
    "plain": (["student", "q1"], "{n},@"),
}


def equation(latex, address="x?scale=1"):
    return f"[LaTeX: {latex}] (https://lms.test/equation_images/{address})"


def paragraphs(rows):
    return "\n\n".join(cell for row in rows for cell in row if cell)


def moodle_table(rows):
    return "      ".join("   ".join(f"\t\t{cell}" for cell in row) for row in rows).strip()


def html_table(rows):
    return "<table>{}</table>".format("".join("<tr><td>" + "<td>".join(row) for row in rows))


CASES = {
    "canvas": {
        equation(r"b\left(a+b\right)^{\ast}", "b%255Cleft(a%252Bb%255Cright)?scale=1"): RIGHT,
        equation("b(a+b)", "b(a%252Bb)") + "*": RIGHT,
        equation("b", "b") + "(a+b)" + equation(r"^\ast"): RIGHT,
        equation(r"b\cdot") + "(a+b)*": RIGHT,
        "[LaTeX : b(a+b)^*] (/equation_images/b%2528a%252Bb%2529)": RIGHT,
        equation("a(a+b)^*"): WRONG,
        "[] (/users/1/files/2/preview)": HAND,
        "/users/1/files/2/preview": HAND,
        "b\n\n[the rest [1]] (https://lms.test/files/2)": HAND,
        "b(a+b)*\n\n[sketch] (https://lms.test/files/2)": RIGHT,
        "My Photo.JPEG": HAND,
        paragraphs(ROWS): RIGHT,
        paragraphs([["", "a", "b"], *ROWS[1:]]): RIGHT,
        paragraphs([ROWS[0], ["-s", "", "t"], ROWS[2]]): HAND,
        "state a b\n\n* s d t\n\n+ t t t\n\nd d d": HAND,
        "state a b\n\n-s d t\n\n+t t d\n\nd d d": WRONG,
    },
    "new": {
        "<p><strong>b</strong>(<em>a</em>+b)<sup>*</sup></p>": RIGHT,
        '<p><img class="equation_image" data-equation-content="b(a+b)^*">'
        '<span class="hidden-readable"><math><mi>b</mi></math></span></p>': RIGHT,
        html_table(ROWS): RIGHT,
        html_table(LOSING): WRONG,
        "start: s\nfinal: t\ns -b-&gt; t\nt -a,b-&gt; t": RIGHT,
        '<p><img src="/files/2"></p>': HAND,
        '<p>b</p><p><a href="/files/2">more</a></p>': HAND,
        "machine.jff": HAND,
    },
    "moodle": {
        "B(A+B)*": RIGHT,
        "B(a+b)*": RIGHT,
        "_B(A+B)*_": RIGHT,
        r"\(B(A+B)^{\AST}\)": RIGHT,
        "A(A+B)*": WRONG,
        EDGES.upper(): RIGHT,
        EDGES.replace("final: t", "final: T"): RIGHT,
        "   ".join(f"_{line}_" for line in EDGES.split("   ")): RIGHT,
        EDGES.replace("s -", "q_0 -").replace(": s", ": _q_0_"): RIGHT,
        "state a b   -A C B   +B B B   C C C": RIGHT,
        moodle_table(ROWS): RIGHT,
        moodle_table(LOSING): WRONG,
        moodle_table(
            [["STATE", "A", "B"], *([row[0].upper(), *row[1:]] for row in ROWS[1:])]
        ): RIGHT,
        "'-s d t   +t t t   d d d": HAND,
        "'- " + EDGES.replace("   ", "   - "): RIGHT,
        "[fa]": HAND,
        "b      [Mein Automat]": HAND,
        "Attachments: one.jff (488 bytes)": HAND,
        "bAnhänge: lösung.dat (1,2\xa0KB)": HAND,
        "bZałączniki: x (3 KB)": HAND,
        "b(a+b)*Attachments: work.pdf (1.2\xa0MB)": RIGHT,
    },
    "forms": {
        "https://drive.test/open?id=1;https://drive.test/open?id=2": HAND,
        "b\nthe rest is at https://drive.test/open?id=1": HAND,
        "'- " + EDGES.replace("   ", "\n- "): RIGHT,
    },
    "plain": {"'- " + EDGES.replace("   ", "\n- "): RIGHT},
}


def grade_cells(folder, layout, cells, problem_set=SET):
    header, pattern = LAYOUTS[layout]
    text = io.StringIO()
    rows = (
        [cell if part == "@" else part for part in pattern.format(n=number).split(",")]
        for number, cell in enumerate(cells)
    )
    csv.writer(text).writerows([header, *rows])
    write(folder, {"set.toml": problem_set, "quiz.csv": text.getvalue()})
    return grader.grade(folder / "set.toml", folder / "quiz.csv").results


def outcome(result):
    return HAND if result.by_hand else RIGHT if result.score == 10 else WRONG


@pytest.mark.parametrize("layout", CASES)
def test_answers_are_read_or_wait(tmp_path, layout):
    results = grade_cells(tmp_path, layout, CASES[layout])
    assert dict(zip(CASES[layout], map(outcome, results), strict=True)) == CASES[layout]


def test_what_was_undone_or_left_out_is_flagged(tmp_path):
    cells = {
        "B(A+B)*": "capitals",
        "_b(a+b)*_": "italics",
        "b(a+b)*Attachments: work.pdf (1 MB)": "work.pdf",
        "[my drawing]": "my drawing",
    }
    for result, word in zip(grade_cells(tmp_path, "moodle", cells), cells.values(), strict=True):
        assert word in result.flags[-1]


def test_letters_of_the_alphabet_are_never_taken_for_formatting(tmp_path):
    odd = "alphabet = \"aA_'-\"\npoints = 10\n[[problem]]\nid = 'q1'\nreference = \"'-_A_\"\n"
    (result,) = grade_cells(tmp_path, "moodle", ["'-_A_"], odd)
    assert (outcome(result), result.flags) == (RIGHT, ())


def test_a_constructions_lines_come_back_whether_it_is_right_or_not(tmp_path):
    keys = "construction = 'subset'\ngiven = '''start: 1\nfinal: 2\n1 -a,b-> 1\n1 -b-> 2'''"
    problem_set = SET.replace("reference = 'b(a+b)*'", keys)
    answers = [f"state a b\n-{{1}} {{1}} {{1,2}}\n+{{1,2}} {to} {{1,2}}" for to in ("{1}", "{1,2}")]
    flat = [answer.replace("\n", "   ") for answer in answers]
    right, wrong = grade_cells(tmp_path, "moodle", flat, problem_set)
    assert [right.written, wrong.written] == answers
    assert (outcome(right), outcome(wrong), wrong.score > 0) == (RIGHT, WRONG, True)
