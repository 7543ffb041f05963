"""Invented students' files, as word processors and LMSs write them."""

import io
import zipfile

RIGHT, WRONG, BSTAR = "(a+b)*a", "a", "b*"
BOTH = f"[q1]\n{RIGHT}\n[q2]\n{BSTAR}\n"
HALF = f"[q2]\n{BSTAR}\n"
PDF = b"%PDF-1.4"


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


def docx(body, styles=""):
    spaces = (
        'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
        'xmlns:m="http://schemas.openxmlformats.org/officeDocument/2006/math"'
    )
    return zipped(
        {
            "word/document.xml": f"<w:document {spaces}><w:body>{body}</w:body></w:document>",
            "word/styles.xml": f"<w:styles {spaces}>{styles}</w:styles>",
        }
    )


def text_run(text, settings=""):
    return f"<w:r><w:rPr>{settings}</w:rPr><w:t>{text}</w:t></w:r>"


def paragraph(*runs):
    return "<w:p>{}</w:p>".format("".join(r if r[:1] == "<" else text_run(r) for r in runs))


def word_table(*rows):
    cells = ("".join(f"<w:tc>{paragraph(cell)}</w:tc>" for cell in row) for row in rows)
    return "<w:tbl>{}</w:tbl>".format("".join(f"<w:tr>{row}</w:tr>" for row in cells))


def canvas_page(name, body):
    return (
        f"<!DOCTYPE html><html><head><title>HW3: {name}</title></head><body>\n"
        f'<h1>HW3: {name}</h1>\n<div style="width: 600px">\n  {body}\n</div></body></html>'
    )


def receipt(name, typed="", comments="", files=()):
    nothing = "There is no student submission text data for this assignment."
    silent = "There are no student comments for this assignment."
    listed = "".join(f"\tOriginal filename: {own}\n\tFilename: {saved}\n\n" for own, saved in files)
    return (
        f"Name: {name}\nAssignment: HW3\nDate Submitted: Friday, 14 February 2031\n"
        f"Current Mark: Needs Marking\n\nSubmission Field:\n{typed or nothing}\n\n"
        f"Comments:\n{comments or silent}\n\nFiles:\n{listed}"
    ).replace("\n", "\r\n")


def totals(results):
    return {row["student"]: row["total"] for row in results["students"]}


def names(results):
    return {row["student"]: row["name"] for row in results["students"]}


def by_hand(results):
    return [(row["student"], row["problem"]) for row in results["results"] if row["by_hand"]]
