import pytest
from helpers import SET, by_answer
from invented import BOTH, PDF, RIGHT, by_hand, docx, paragraph, text_run, word_table, zipped

import grader
from grader.intake import collect_student

RAISED = '<w:vertAlign w:val="superscript"/>'
PICTURE = "<w:r><w:drawing/></w:r>"
ROWS = [("", "a", "b"), ("-p", "q", "p"), ("+q", "q", "p")]
HTML_TABLE = "<table>\n{}</table>".format(
    "".join("<tr>\n" + "".join(f"<td><p>{c or '&nbsp;'}</p>" for c in row) for row in ROWS)
)
RTF_TABLE = "".join(
    r"\trowd\cellx9\intbl " + "".join(rf"{cell}\cell " for cell in row) + r"\row " for row in ROWS
)


def rtf(body):
    fonts = r"{\fonttbl{\f0\fcharset0 Arial;}{\f1\fcharset2 Symbol;}{\f2\fcharset161 Arial;}}"
    return rf"{{\rtf1\ansi\ansicpg1252{fonts}{{\*\generator x;}}{body}}}"


def math(tag, **parts):
    inner = "".join(f"<m:{name}>{math_run(text)}</m:{name}>" for name, text in parts.items())
    return f"<m:{tag}>{inner}</m:{tag}>"


def math_run(text):
    return text if text[0] == "<" else f"<m:r><m:t>{text}</m:t></m:r>"


@pytest.fixture
def handed(tmp_path, problem):
    """The answer in one file, and whether it is right for a reference."""

    def hand(name, content, reference=RIGHT):
        asked, path = problem(reference), tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        collected = collect_student(grader.load_problem_set(tmp_path / "one.toml"), path, None)
        answer = collected.submissions[0].answers["q"]
        return answer, grader.mark(asked, answer.text).status == "correct"

    return hand


@pytest.mark.parametrize(
    ("html", "reference"),
    [
        ("<p>(a&nbsp;+&nbsp;b)<sup>*</sup>a</p>", RIGHT),
        ("a<sup>+</sup>b", "aa*b"),
        ("a<sup><b>1</b>0</sup>b", "aaaaaaaaaab"),
        ('a<span style="vertical-align: super">+</span>b', "aa*b"),
        ("<p>&Lambda; + a</p><script>b</script><!-- b -->", "Λ+a"),
        ("start: q<sub>0</sub><br>final: q1<br/>q0 -a-&gt; q<sub>1</sub>", "a"),
        ("<div>start: 0\nfinal: 1\n0 -a-> 1</div>", "a"),
        ("<pre>state a b\n-p    q p\n+q    q p</pre>", RIGHT),
        ("<p>state a\nb</p><p>-p q p</p><p>+q q p</p>", RIGHT),
        (HTML_TABLE, RIGHT),
        (f"<table><tr><td>[q]</td><td>{HTML_TABLE}</td></tr></table>", RIGHT),
        ('<img class="equation_image" data-equation-content="\\left(a+b\\right)^{\\ast}a">', RIGHT),
        ("<p>\\((a+b)^*a\\)</p>", RIGHT),
        ("<math><msup><mi>a</mi> <mo>+</mo></msup><mi>b</mi></math>", "aa*b"),
        ("<p>a<s>b</s></p>", "a"),
    ],
)
def test_a_text_box(handed, html, reference):
    assert handed("typed.html", html, reference)[1]


@pytest.mark.parametrize(
    ("body", "reference"),
    [
        (paragraph("(a+b)", text_run("*", RAISED), "a"), RIGHT),
        (paragraph("a", text_run("+", RAISED), "b"), "aa*b"),
        (paragraph("a", text_run("+", '<w:rStyle w:val="Up"/>'), "b"), "aa*b"),
        (paragraph("a", text_run("1", RAISED), text_run("0", RAISED)), "aaaaaaaaaa"),
        (paragraph("a+", '<w:r><w:sym w:font="Symbol" w:char="F04C"/></w:r>'), "a+Λ"),
        (paragraph("a+", text_run("l", '<w:rFonts w:ascii="Symbol"/>')), "a+Λ"),
        (paragraph(f"<w:del>{text_run('b')}</w:del>", f"<w:ins>{text_run('a')}</w:ins>"), "a"),
        (
            paragraph(f"<m:oMath>{math('sSup', e=math('d', e='𝑎+𝑏'), sup='∗')}</m:oMath>", "a"),
            RIGHT,
        ),
        (paragraph(math("sSup", e="a", sup="+"), "b"), "aa*b"),
        (word_table(*ROWS), RIGHT),
        (word_table(("State", "a", "b"), ("–p", "q", ""), ("+q", "", "")), "a"),
        (paragraph("start: 0") + paragraph("final: 1") + paragraph("0 –a–&gt; 1"), "a"),
        (paragraph("Ab*"), "ab*"),
        (word_table(("State", "A", "B"), ("-p", "Q", "P"), ("+q", "Q", "P")), RIGHT),
        ("".join(map(paragraph, ["Start: q0", "Final: q1", "Q0 -a-> q1"])), "a"),
    ],
)
def test_a_word_document(handed, body, reference):
    styles = f'<w:style w:styleId="Up"><w:rPr>{RAISED}</w:rPr></w:style>'
    assert handed("work.docx", docx(body, styles), reference)[1]


@pytest.mark.parametrize(
    ("body", "reference"),
    [
        (r"(a+b){\super *}a\par", RIGHT),
        (r"a\super +\nosupersub b", "aa*b"),
        (r"a+\u923?", "a+Λ"),
        (r"a+{\f2\'cb}", "a+Λ"),
        (r"a+{\f1 L}", "a+Λ"),
        (r"\uc0\u-10187\u-9138 b", "ab"),
        ("start: 0\\\nfinal: 1\\par 0 \\endash a-> 1", "a"),
        (RTF_TABLE, RIGHT),
    ],
)
def test_an_rtf_document(handed, body, reference):
    assert handed("work.rtf", rtf(body), reference)[1]


@pytest.mark.parametrize(
    ("body", "says"),
    [
        (paragraph("Ab*"), "That was undone"),
        (paragraph("a", text_run("b", "<w:strike/>")), "struck through"),
        (
            paragraph('<w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr>', "a"),
            "automatic list",
        ),
        (paragraph("a", PICTURE), "a picture"),
    ],
)
def test_what_formatting_may_have_changed_is_flagged(handed, body, says):
    assert says in handed("work.docx", docx(body))[0].flags[0]


def test_capitals_that_read_well_are_left_alone(handed):
    answer, right = handed("work.docx", docx(word_table(ROWS[0], ("-A", *"BA"), ("+B", *"BA"))))
    assert (right, answer.flags) == (True, ())
    assert "-A\tB\tA" in answer.text


@pytest.mark.parametrize(
    ("files", "waiting"),
    [
        ({"ada.pdf": PDF}, "q1 q2"),
        ({"ada/q1.jpg": b"\xff\xd8\xff"}, "q1"),
        ({"ada/q1.pdf": PDF, "ada/q1.txt": RIGHT}, ""),
        ({"ada/q1.pdf": PDF, "ada/q1.txt": "see the scan"}, "q1"),
        ({"ada/scan.pdf": PDF, "ada/q1.txt": "b"}, "q2"),
        ({"ada/scan.pdf": PDF, "ada/all.txt": BOTH}, ""),
        ({"ada/scan.bin": bytes(range(256))}, "q1 q2"),
        ({"ada/q1.zip": zipped({"scan.pdf": PDF})}, "q1"),
        ({"ada/work.txt": "1. a\n2. b"}, "q1 q2"),
        ({"ada/notes.txt": "It was hard.", "ada/q1.txt": RIGHT}, ""),
        ({"ada.docx": docx(paragraph("1. a"))}, "q1 q2"),
        ({"ada.docx": docx(paragraph("[q1] a") + paragraph("[q2]", PICTURE))}, "q2"),
        ({"ada.docx": docx(paragraph("[q1]") + paragraph(math("f", num="a", den="b")))}, "q1 q2"),
        ({"ada.rtf": rtf(r"[q1]\par{\*\shppict{\pict 00ff}}\par [q2]\par b")}, "q1"),
        ({"ada/all.html": "<p>[q1]</p><p>See <img src='a.png'></p><p>[q2] b</p>"}, "q1"),
    ],
)
def test_what_only_a_person_can_read_waits_for_one(graded, files, waiting):
    results = graded(files)
    assert by_hand(results) == [("ada", problem) for problem in waiting.split()]
    assert results["unmatched"]
    assert (results["students"][0]["total"] is None) == bool(waiting)


@pytest.mark.parametrize(("text", "waits"), [(RIGHT, False), ("b", True)])
def test_a_text_beside_a_picture_stands_only_if_that_can_cost_nothing(graded, text, waits):
    results = graded({"ada/q1.docx": docx(paragraph(text, PICTURE)), "ada/q2.txt": "b*"})
    assert by_hand(results) == [("ada", "q1")] * waits


def test_a_handout_among_the_submissions_is_no_student(graded):
    results = graded({"ada.txt": BOTH, "hw3.pdf": PDF, "q1.pdf": PDF, "rubric.pdf": PDF})
    assert [row["student"] for row in results["students"]] == ["ada"]
    assert len(results["unmatched"]) == 3


@pytest.mark.parametrize(
    ("name", "content", "says"),
    [
        ("q1.docx", docx(" " * (9 << 20)), "limit of 8 MB"),
        ("q1.docx", docx("<w:p>"), "damaged"),
        (
            "q1.docx",
            zipped({"word/document.xml": '<!DOCTYPE d [<!ENTITY e "a">]><d>&e;</d>'}),
            "damaged",
        ),
        ("q1.docx", docx("<w:tbl><w:tr><w:tc>" * 30 + "</w:tc></w:tr></w:tbl>" * 30), "nested"),
        ("q1.rtf", "{\\rtf1" + "{" * 2000, "limit"),
        ("q1.html", "<a " * 100_000, "damaged"),
        ("q1.html", "<![x[", "damaged"),
        ("q1.zip", zipped({"in.zip": zipped({"q1.txt": RIGHT})}), "a ZIP"),
        ("q1.zip", zipped({"../q1.txt": RIGHT}), "leads out"),
        ("q1.zip", zipped({f"{n}.txt": "" for n in range(1001)}), "1,000 entries"),
        ("q1.txt", "[q1]\n" * 30_000, "limit of 20,000"),
        ("q1.txt", "\r" * 1_100_000, "1,000,000 lines"),
        ("q1.txt", bytes(9 << 20), "not text"),
        ("q1.html", "\n" * 60_000, "50,000 lines"),
    ],
    ids=range(14),
)
def test_a_file_past_a_limit_costs_only_its_own_answer(graded, name, content, says):
    results = graded({f"ada/{name}": content, "ada/q2.txt": "b*"}, "--verdicts-only")
    assert by_answer(results) == {("ada", "q1"): "invalid", ("ada", "q2"): "correct"}
    assert says in results["unmatched"][0]["reason"]


def test_a_pile_of_accents_is_not_sorted(handed):
    collected = "a" + "\u0301\u0323" * 200_000
    assert handed("a.txt", collected)[0].text == collected


def test_a_workbook_that_expands_hugely_is_refused(graded):
    parts = {"xl/workbook.xml": "", "xl/worksheets/sheet1.xml": "<c/>" * 1_300_000}
    results = graded({"all.xlsx": zipped(parts), "ada.txt": BOTH})
    assert "1,200,000 elements" in results["unmatched"][0]["reason"]


def test_deep_markup_does_not_recurse(handed):
    assert handed("a.html", "<b>" * 5000 + RIGHT)[1]
    assert handed("a.docx", docx("<w:sdt>" * 5000 + paragraph(RIGHT) + "</w:sdt>" * 5000))[1]


def test_many_small_zips_cannot_add_up_past_a_students_limit(graded):
    bomb = zipped({"x.txt": b"a" * (50 << 20)})
    results = graded({f"ada/{n}x.zip": bomb for n in range(5)} | {"ben.txt": BOTH}, problem_set=SET)
    assert "together are past the limit" in results["unmatched"][-1]["reason"]
    assert by_answer(results)["ben", "q1"] == "correct"
