// The left pane, with its lists, and the bar at the top.

import { action, toggle } from "./controls.js";
import { byId, fill, html } from "./dom.js";
import { entries, open, openTab, position, TABS } from "./moving.js";
import { nameOf } from "./names.js";
import { canUndo, undo } from "./server.js";
import { counted, openTotals, shown, state, toggleSetting } from "./state.js";

const NEAR = 150; // entries drawn on each side of the one in hand

export async function retrace(step) {
  const place = await step();
  if (place) await open(place.subject, place.row).catch(() => open(null));
}

const topic = ({ problems }) =>
  problems.length > 2 ? counted(problems.length, "problem") : problems.join(", ");

function describe(entry) {
  if (state.tab === "students") {
    return {
      label: nameOf(entry.key),
      detail: entry.excused
        ? "excused"
        : entry.awaited
          ? "no work yet"
          : entry.total === null
            ? "open"
            : shown(entry.total),
    };
  }
  if (state.tab === "problems") {
    return {
      section: entry.problem,
      label: entry.group ? counted(entry.size, "answer") : "Everyone",
      detail: entry.sample,
    };
  }
  if (state.settings.byStudent)
    return { section: nameOf(entry.student), label: topic(entry) || "A file", detail: entry.why };
  const isOne = entry.problems.length === 1;
  return {
    section: isOne ? entry.problems[0] : "Files",
    label: nameOf(entry.student),
    detail: isOne ? entry.why : topic(entry) || entry.why,
  };
}

function drawList() {
  const list = entries();
  const at = position(list);
  const [from, to] = [Math.max(0, at - NEAR), Math.max(0, at) + NEAR];
  const jump = (index, label) =>
    list[index] && action(label, null, () => open(list[index].subject), { class: "quiet" });
  let section;
  const lines = list.slice(from, to).flatMap((entry, offset) => {
    const said = describe(entry);
    const heading = said.section !== section && html("h3", {}, said.section);
    section = said.section;
    const label = [
      html("span", { class: "tick", "aria-label": entry.done ? "done" : null }, entry.done ? "✓" : ""),
      html("span", {}, said.label),
      html("span", { class: "soft" }, said.detail),
    ];
    const attributes = {
      class: "entry",
      tabindex: "-1",
      "data-field": null,
      "aria-current": from + offset === at ? "true" : null,
    };
    return [heading, action(label, null, () => open(entry.subject), attributes)];
  });
  fill(byId("list"), from > 0 && jump(from - 1, "Earlier ones…"), lines, jump(to, "Later ones…"));
  byId("list").querySelector("[aria-current]")?.scrollIntoView({ block: "nearest" });
}

export function drawSide() {
  const names = { queue: "Queue", students: "Students", problems: "Groups" };
  const order = state.settings.byStudent ? "By student" : "By problem";
  fill(
    byId("tabs"),
    html(
      "div",
      { class: "line tabs" },
      TABS.map((tab) => toggle(names[tab], null, tab === state.tab, () => openTab(tab))),
    ),
    state.tab === "queue" && action(order, "o", () => toggleSetting("byStudent"), { class: "quiet" }),
  );
  drawList();
}

export function drawStatus() {
  const { fault, reports_fault: reportsFault, reports_are_current: areCurrent } = state.status ?? {};
  const lost =
    "grader review has stopped, so nothing more can be saved here. Start it again, and open the address that it prints.";
  const faults = state.lost
    ? [lost]
    : [fault && `Nothing can be saved until you mend this:\n${fault}`, reportsFault];
  const texts = faults.filter(Boolean);
  if (byId("faults").textContent !== texts.join(""))
    fill(
      byId("faults"),
      texts.map((text) => html("p", {}, text)),
    );
  byId("saved").textContent = texts.length ? "" : areCurrent ? "Saved, and in the reports" : "Saved";
}

export function drawTop() {
  const { title, queue } = state.lists;
  const done = queue.filter((piece) => piece.done).length;
  const open = openTotals();
  document.title = `Review · ${title}`;
  byId("title").textContent = title;
  Object.assign(byId("bar"), { max: queue.length || 1, value: queue.length ? done : 1 });
  byId("progress").textContent = `${done} of ${queue.length} done · ${counted(open, "total")} open`;
  fill(
    byId("tools"),
    action("Undo", "u", () => retrace(undo), { disabled: canUndo() ? null : "" }),
    toggle("Hide names", "h", state.settings.hideNames, () => toggleSetting("hideNames")),
    action("Keys", "?", () => byId("help").showModal()),
  );
}
