import pytest
from helpers import SET

WIDE = "start: 0\nfinal: 12\n" + "\n".join(f"{n} -a-> {n + 1}" for n in range(12))
CLASS = {"ada/q1.txt": "(a+b)*a", "ben/q1.txt": WIDE, f"{'c' * 50}/q2.txt": "b" * 300}


@pytest.fixture
def page(browser):
    with browser.new_context(viewport={"width": 360, "height": 700}) as context:
        yield context.new_page()


def test_the_pages_fit_a_phone_and_the_grid_sorts(graded, page, tmp_path):
    graded(CLASS)
    for path in (*tmp_path.glob("out/students/*"), tmp_path / "out/index.html"):
        page.goto(path.as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") == 360
    for _ in range(2):
        page.get_by_role("button", name="q1").click()
    assert page.locator(".grid tbody th").first.inner_text() == "ada"
    page.get_by_role("button", name="q1").click()
    assert page.locator(".grid tbody th").last.inner_text() == "ada"


def test_an_override_is_selected_for_copying(graded, page, tmp_path):
    results = graded(CLASS, problem_set=f'scoring = "exact"\n{SET}')
    page.goto((tmp_path / "out/index.html").as_uri())
    page.locator("article summary").first.click()
    page.get_by_role("button", name="Copy").click()
    group = results["results"][2]["group"]
    assert page.evaluate("getSelection().toString()").startswith(f'[[override]]\ngroup = "{group}"')
