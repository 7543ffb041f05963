"""The review page in Chromium, by keyboard alone."""

import csv
from contextlib import contextmanager

import pytest
from helpers import by_answer, read_results, run, write
from playwright.sync_api import expect
from reviewing import PROOF, SET, canvas_class, reviewing, scan, stored


@contextmanager
def opened(browser, server):
    page, faults = browser.new_page(viewport={"width": 1400, "height": 900}), []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("dialog", lambda dialog: faults.append(dialog.message))
    page.goto(server.url)
    expect(page.locator("#panel h2")).to_be_visible()
    yield page
    page.close()
    assert not faults


def is_at(page, name, problem):
    expect(page.locator("#panel h2")).to_have_text(name)
    expect(page.locator("article.active")).to_have_attribute("data-problem", problem)


def shows_a_picture(page):
    expect(page.locator("#shown img")).not_to_have_js_property("naturalWidth", 0)


def test_from_a_canvas_zip_through_the_queue_to_an_export_with_a_kill_on_the_way(browser, tmp_path):
    arguments, out = canvas_class(tmp_path), tmp_path / "out"
    export = ("export", "canvas", out, "--gradebook", tmp_path / "gradebook.csv")
    export += ("--out", tmp_path / "up.csv")
    with reviewing(*arguments) as server, opened(browser, server) as page:
        keys = page.keyboard
        expect(page.locator("#progress")).to_have_text("0 of 6 done · 4 totals open")
        is_at(page, "Quill, Ada", "q1")
        shows_a_picture(page)
        expect(page.locator("article")).to_have_count(3)
        keys.type("10\n4,5\n7\n")
        is_at(page, "Rowe, Ben", "q1")
        shows_a_picture(page)
        keys.type("eb*a(b*a)*")
        expect(page.locator("#trial")).to_contain_text("✓ correct 10 / 10")
        keys.press("Control+Enter")
        expect(page.locator("#progress")).to_contain_text("2 of 6 done")
        server.kill()
        server.wait()
        keys.type("cLost?\n")
        expect(page.locator("#faults")).to_contain_text("grader review has stopped")
        expect(page.locator("article textarea")).to_have_value("Lost?")

    with reviewing(*arguments) as server, opened(browser, server) as page:
        keys = page.keyboard
        expect(page.locator("#progress")).to_have_text("2 of 6 done · 3 totals open")
        is_at(page, "Tan, Dee", "q1")
        keys.press("Enter")
        is_at(page, "Sato, Cy", "q2")
        expect(page.locator("#shown svg.diagram")).to_be_visible()
        keys.type("a\n")
        expect(page.locator("article.active .badge")).to_have_text("✓ correct")
        keys.press("Enter")
        is_at(page, "Rowe, Ben", "q3")
        expect(page.locator("#shown")).to_contain_text(PROOF)
        keys.type("12iNo conclusion")
        expect(page.get_by_label("The student reads")).to_have_value("No conclusion")
        keys.press("Tab")
        keys.type("-1\n\n")
        is_at(page, "Tan, Dee", "q3")
        keys.type("13")
        keys.press("Shift+Digit3")
        keys.type("-2\n\n")
        expect(page.locator("#panel h2")).to_have_text("Nothing is left in the queue")
        expect(page.locator("#progress")).to_have_text("6 of 6 done · 0 totals open")
        expect(page.locator("#saved")).to_have_text("Saved, and in the reports")

    assert run(*export).exit_code == 0
    with (tmp_path / "up.csv").open(encoding="utf-8-sig", newline="") as file:
        grades = {row["ID"]: row["Homework 3 (5501)"] for row in csv.DictReader(file) if row["ID"]}
    wrong = by_answer(read_results(out), "score")["4102", "q2"]
    expected = {"4101": 21.5, "4102": 18 + wrong, "4103": 20, "4104": 10 + wrong, "4105": 0}
    assert {key: float(grade) for key, grade in grades.items()} == pytest.approx(expected)
    ben = (out / "students/4102.html").read_text(encoding="utf-8")
    assert "transcribed your answer" in ben
    assert "data:image/jpeg" in ben


def test_groups_everyone_bonus_excuses_undo_and_hidden_names(browser, tmp_path):
    file = tmp_path / "out/overrides.toml"
    with reviewing(*canvas_class(tmp_path)) as server, opened(browser, server) as page:
        keys, total = page.keyboard, page.locator("#total")
        keys.type("b1\nt24\nk")
        expect(total).to_have_text("25 / 30")
        keys.type("l")
        page.get_by_label("All late work loses").fill("50")
        keys.press("Enter")
        expect(total).to_have_text("13 / 30")
        keys.type("uu")
        expect(total).to_have_text("25 / 30")
        keys.type("UX")
        expect(total).to_have_text("excused")

        keys.type("vv")
        is_at(page, "Everyone on q1", "q1")
        keys.type("fjj")
        is_at(page, "2 answers with one mistake", "q2")
        keys.type("5\n")
        expect(page.locator("#panel")).to_contain_text("Tan, Dee: 5")
        entries = stored(file)["override"]
        assert (
            entries[0].items() >= {"total": 24, "bonus": 1, "late": True, "excused": True}.items()
        )
        assert entries[1] == {"problem": "q1", "at_least": 10}
        assert entries[2]["score"] == 5

        keys.type("voh")
        expect(page.locator("#panel h2")).to_contain_text("Student ")
        for _ in range(3):
            expect(page.locator("#shown")).not_to_contain_text("Opening")
            text = page.locator("body").inner_text().lower()
            assert not [name for name in ("quill", "rowe", "sato", "tandee", "410") if name in text]
            keys.press("j")


def test_a_number_that_names_no_item_is_a_score_and_a_score_takes_items_back(browser, tmp_path):
    files = {f"class/{name}/q3.txt": PROOF for name in ("ada", "ben", "cy", "dee")}
    write(tmp_path, {"set.toml": SET, **files})
    write(tmp_path, {"class/README.pdf": scan("All of it", "PDF")})
    with (
        reviewing(tmp_path / "set.toml", tmp_path / "class", "--out", tmp_path / "out") as server,
        opened(browser, server) as page,
    ):
        page.keyboard.type("a")
        expect(page.get_by_label("Grade it as")).to_have_value("*")
        page.keyboard.press("Escape")
        page.keyboard.type("d\n10\n2.5\niToo terse")
        expect(page.get_by_label("The student reads")).to_have_value("Too terse")
        page.keyboard.press("Tab")
        page.keyboard.type("-3\n\n")
        for keys in ("11", "33"):  # an item that is taken back leaves no score behind
            page.keyboard.type(keys[0])
            expect(page.locator("#progress")).to_contain_text("5 of 5")
            page.keyboard.type(keys[1])
            expect(page.locator("#progress")).to_contain_text("4 of 5")
        page.keyboard.type("h3fxx\n")
        expect(page.locator("#panel h2")).to_have_text("Nothing is left in the queue")
        server.settled()
    scores = by_answer(read_results(tmp_path / "out"), "score")
    assert [scores[name, "q3"] for name in ("ada", "ben", "cy", "dee")] == [10, 2.5, 7, 10]


def test_two_tabs_follow_each_other_and_no_script_of_a_student_runs(browser, tmp_path):
    script = "<img src=x onerror=alert(1)><script>alert(2)</script>"
    drawing = '<svg xmlns="http://www.w3.org/2000/svg" onload="alert(3)" width="9" height="9"/>'
    files = {
        "ada/q3.txt": f"{script} is my proof",
        "ada/q1.svg": drawing,
        "ada/q2.png": scan("", "PNG"),
    }
    write(tmp_path, {"set.toml": SET} | {f"class/{name}": data for name, data in files.items()})
    with (
        reviewing(tmp_path / "set.toml", tmp_path / "class", "--out", tmp_path / "out") as server,
        opened(browser, server) as one,
        opened(browser, server) as other,
    ):
        shows_a_picture(one)
        other.keyboard.type("3")
        one.keyboard.type("8\n")
        expect(other.locator("#progress")).to_contain_text("1 of 3 done")
        other.keyboard.press("Enter")
        expect(other.locator("#notice")).to_contain_text("changed in another tab")
        other.keyboard.press("Escape")
        expect(other.get_by_label("q1: Score")).to_have_value("8")
        one.keyboard.type("j")
        expect(one.locator("#shown")).to_contain_text(script)


def test_a_file_for_all_without_an_answer_does_not_displace_a_photo(browser, tmp_path):
    files = {"class/ada/q1.png": scan("a*", "PNG"), "class/README.pdf": scan("The rest", "PDF")}
    write(tmp_path, {"set.toml": SET, **files})
    with (
        reviewing(tmp_path / "set.toml", tmp_path / "class", "--out", tmp_path / "out") as server,
        opened(browser, server) as page,
    ):
        page.keyboard.press("a")
        page.get_by_label("Whose is it?").select_option("ada")
        page.keyboard.press("Enter")
        expect(page.locator("#notice")).to_contain_text("It is now graded as")
    entries = stored(tmp_path / "out/overrides.toml")["override"]
    assert [entry["problem"] for entry in entries] == ["q2", "q3"]
