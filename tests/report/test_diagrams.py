import random
import xml.etree.ElementTree as ET
from dataclasses import replace

import pygraphviz
import pytest

from grader import Machine, parse
from grader.automata import Budget, Edge, run
from grader.notation.formats.dot.writer import write_dot
from grader.report.diagram import can_draw, draw, layout

SVG = "{http://www.w3.org/2000/svg}"
MACHINE = parse("start: p\nfinal: r\np -a,b-> p\np -a-> q\nq -Λ-> r\nr -(a+b)*b-> s")


def texts(element):
    return [text.text for text in element.iter(f"{SVG}text")]


def random_machine(seed, states, edges):
    pick = random.Random(seed)
    drawn = {
        Edge(pick.randrange(states), pick.choice("ab"), pick.randrange(states))
        for _ in range(edges)
    }
    starts = frozenset(pick.choices(range(states), k=2))
    return Machine("ab", tuple(f"q{n}" for n in range(states)), starts, starts, tuple(drawn))


def test_parallel_edges_are_merged_and_nothing_has_an_id():
    picture = ET.fromstring(draw(MACHINE))
    assert sorted(texts(picture)) == ["(a+b)*b", "a", "a,b", "p", "q", "r", "s", "Λ"]
    assert picture[0].text == "A machine with 4 states. Start: p. Final: r."
    assert not any("id" in element.attrib for element in picture.iter())


def test_a_run_is_bold_and_told_in_the_title():
    picture = ET.fromstring(draw(MACHINE, run(MACHINE, "a", Budget())))
    assert sorted(texts(picture.find(f"{SVG}g[@font-weight]"))) == ["a", "p", "q", "r", "Λ"]
    assert picture[0].text.endswith("Its run on a: p → q → r.")


@pytest.mark.parametrize("name", [r"\N", "<<b>x</b>>", '"];a->b', "&amp;", "x\\", "</svg>", "状態"])
def test_a_name_stays_text(name):
    machine = replace(MACHINE, names=(name, *MACHINE.names[1:]))
    assert name in texts(ET.fromstring(draw(machine)))
    by_graphviz = pygraphviz.AGraph(string=write_dot(machine)).draw(format="svg", prog="dot")
    assert name in texts(ET.fromstring(by_graphviz))


def test_long_names_are_cut_in_the_middle_and_control_characters_replaced():
    machine = replace(MACHINE, names=("x" * 10**5 + "1", "\0", *MACHINE.names[2:]))
    shown = "".join(texts(ET.fromstring(draw(machine))))
    assert "x" * 23 + "…" + "x" * 23 + "1�" in shown


@pytest.mark.parametrize("seed", range(20))
def test_every_state_has_its_own_place_in_the_picture(seed):
    machine = random_machine(seed, 1 + seed, 2 * seed)
    picture, places = ET.fromstring(draw(machine)), layout(machine)
    assert set(machine.names) <= set(texts(picture))
    assert len(set(places)) == len(machine.names)
    width, height = int(picture.get("width")), int(picture.get("height"))
    assert all(0 < x < width and 0 < y < height for x, y in places)


@pytest.mark.parametrize(("states", "edges"), [(41, 50), (20, 400), (2000, 4000)])
def test_a_large_machine_is_a_table(states, edges):
    machine = random_machine(0, states, edges)
    assert not can_draw(machine)
    assert len(ET.fromstring(draw(machine)).findall("tr")) == 1 + min(states, 200)
    assert len(set(layout(machine))) == states


def test_a_failed_layout_is_a_table(monkeypatch):
    def fail(*_, **__):
        raise ValueError("Graphviz raised a layout error.")

    monkeypatch.setattr(pygraphviz.AGraph, "draw", fail)
    assert draw(random_machine(99, 33, 7)).startswith("<table")
