// The right pane: a row for each answer of the subject, with the one in hand opened.

import { act, action, badge, key, rendered, toggle } from "./controls.js";
import { byId, fill, html } from "./dom.js";
import { commentField, fieldId, focusField, numberField, readNumber } from "./fields.js";
import { itemList } from "./items.js";
import { open, selectRow, wholeOf } from "./moving.js";
import { masked, nameOf } from "./names.js";
import { retyping } from "./retyping.js";
import * as scoring from "./scoring.js";
import { call, edit, save } from "./server.js";
import { activeRow, counted, openTotals, redraw, shown, signed, state, studentNamed } from "./state.js";
import { staleTotal, studentControls } from "./student.js";

const questions = new Map();
let isAsking = false;

export const toggleQuestion = () => (isAsking = !isAsking);

export async function openGroup() {
  const group = activeRow()?.group;
  if (!group) return;
  state.tab = "problems";
  await open({ group });
}

function question(problem) {
  if (!questions.has(problem)) {
    questions.set(problem, null);
    call("question", { problem }).then(
      (asked) => questions.set(problem, asked) && redraw(),
      () => questions.delete(problem),
    );
  }
  const asked = questions.get(problem);
  const solution = asked?.solution && [html("h3", {}, "A right answer"), html("pre", {}, asked.solution)];
  return asked && html("div", { class: "question" }, rendered(asked.html), solution);
}

function scoreBox(row, index, box, all) {
  const next = all.slice(all.indexOf(box) + 1).find(({ now }) => now === null);
  const input = numberField(row, box.key, {
    "aria-label": `${row.problem}: ${box.label}`,
    placeholder: box.now === null ? "" : shown(box.now),
    changes: (text) => scoring.boxChanges(row, box.key, readNumber(text)),
    focus: () => index !== state.row && selectRow(index),
    then: () => (next ? focusField(fieldId(row, next.key)) : scoring.afterScore()),
  });
  const label = (all.length > 1 || box.key === "at_least") && html("span", { class: "soft" }, box.label);
  return html("label", {}, label, input, !(all.length === 1 && adjustment(row)) && `/ ${shown(box.most)}`);
}

function adjustment(row) {
  const given = row.score === null || !scoring.isAnswer(row) ? [] : row.item_ids;
  return state.view.items.of[row.problem]
    .filter(({ id }) => given.includes(id))
    .reduce((sum, { points }) => sum + points, 0);
}

function sum(row) {
  const items = adjustment(row) ? `${signed(adjustment(row))} ` : "";
  return html("span", {}, items, "= ", html("b", {}, shown(row.score)), ` / ${shown(row.points)}`);
}

function remarks(row) {
  const changed =
    "answer" in row.values
      ? "This work has changed since you transcribed it. Press Enter to compare your text with it."
      : "This work has changed since you decided on it, so what stands here does not count. Press Enter to confirm it, or change it.";
  const stale =
    row.stale &&
    (row.file_is_gone
      ? "The file that you assigned is gone. Press Enter to grade what is there now."
      : changed);
  return [
    ...[stale, ...row.flags].filter(Boolean).map((text) => masked(html("p", { class: "flag" }, text))),
    row.for_everyone && html("p", { class: "soft" }, `Everyone gets ${shown(row.score)} for this problem.`),
    row.covered && html("p", { class: "soft" }, "The one total stands for this."),
  ];
}

function answerTools(row) {
  const size = state.lists.groups.find(({ group }) => group === row.group)?.size;
  return html(
    "div",
    { class: "line" },
    action("Full marks", "f", () => scoring.giveShare(1)),
    action("No points", "N", () => scoring.giveShare(0)),
    !row.is_manual && action("Retype", "e", scoring.openRetyping),
    toggle("Excuse", "x", row.excused, scoring.toggleExcused),
    size > 1 && action(`Its group of ${size}`, "g", openGroup),
    "file" in row.values && action("Take the file back", null, () => save(edit(row, { file: null }))),
  );
}

function members(row) {
  const visit = (student) => async () => {
    state.tab = "students";
    await open(
      wholeOf(student),
      state.lists.problems.findIndex(({ id }) => id === row.problem),
    );
  };
  const link = ({ student, score }) =>
    action(`${nameOf(student)}: ${shown(score)}`, null, visit(student), { class: "quiet" });
  return [html("h3", {}, "Who has it"), html("div", { class: "line" }, row.members.map(link))];
}

function body(row) {
  const isOwn = scoring.isAnswer(row);
  if (state.editing === "answer") return retyping(row);
  const pin = isOwn && !row.stale ? { fingerprint: row.fingerprint } : {};
  const isRead =
    isOwn && state.file !== null && row.html.trim() && ("answer" in row.values || "file" in row.values);
  const { topic } = state.lists.problems.find(({ id }) => id === row.problem);
  return [
    !isAsking && topic && html("p", { class: "soft" }, topic),
    isOwn && remarks(row),
    !isOwn &&
      html(
        "p",
        { class: "soft" },
        row.members
          ? "A student's own score beats this one."
          : "A higher score stays. Those who handed in nothing get nothing.",
      ),
    isOwn && answerTools(row),
    !isOwn && action("Full marks", "f", () => scoring.giveShare(1)),
    itemList(row),
    commentField(row, html("span", {}, key("c"), isOwn ? "Comment" : "Comment to them all"), pin),
    isRead && masked(rendered(row.html, { class: "reading" })),
    row.members && members(row),
    action(isAsking ? "Hide the question" : "Show the question and a right answer", "p", toggleQuestion, {
      class: "quiet",
    }),
    isAsking && question(row.problem),
  ].flat();
}

function rowView(row, index) {
  const isActive = index === state.row;
  const isOwn = scoring.isAnswer(row);
  const all = scoring.boxes(row);
  const isSum = isOwn && row.score !== null && (all.length > 1 || adjustment(row) !== 0);
  const select = (event) => !event.target.closest("label") && act(() => selectRow(index));
  return html(
    "article",
    { class: isActive ? "active" : null, "data-problem": row.problem },
    html(
      "header",
      { click: select },
      html("b", {}, row.problem),
      isOwn && badge(row.standing),
      html(
        "span",
        { class: "boxes" },
        isActive && key("s"),
        all.map((box) => scoreBox(row, index, box, all)),
        isSum && sum(row),
      ),
    ),
    isActive && html("div", { class: "body" }, body(row)),
  );
}

function heading() {
  const { subject, view } = state;
  if (subject.group)
    return [html("h2", {}, `${counted(view.rows[0].members.length, "answer")} with one mistake`)];
  if (subject.problem) return [html("h2", {}, `Everyone on ${subject.problem}`)];
  const student = studentNamed(subject.student);
  const total = student?.excused
    ? "excused"
    : student?.total === null
      ? "total open"
      : `${shown(student?.total)} / ${shown(state.lists.points)}`;
  return [
    html("h2", {}, student ? nameOf(student.key) : "A file that is nobody's"),
    student && html("b", { id: "total" }, total),
  ];
}

function closing() {
  const { queue, warnings } = state.lists;
  const left = queue.filter(({ done }) => !done).length;
  const open = openTotals();
  const command = `grader export LMS "${state.status.folder}" --gradebook FILE --out upload.csv`;
  return html(
    "div",
    { class: "closing" },
    html("h2", {}, left ? `${counted(left, "item")} still in the queue` : "Nothing is left in the queue"),
    html("p", {}, open ? `${counted(open, "total")} still open.` : "Every total is closed."),
    html("p", {}, `Your decisions are kept in ${state.status.file}. For the gradebook, run:`),
    html("pre", {}, command),
    warnings.length > 0 &&
      html(
        "details",
        {},
        html("summary", {}, counted(warnings.length, "warning")),
        warnings.map((text) => html("p", { class: "flag" }, text)),
      ),
  );
}

export function drawPanel() {
  document.body.classList.toggle("wide", !state.view || Boolean(state.subject.problem));
  if (!state.view) return fill(byId("panel"), closing());
  const { rows } = state.view;
  const awaited = studentNamed(state.subject.student)?.awaited;
  const openRows = rows.filter((row) => row.is_open && scoring.isAnswer(row)).length;
  fill(
    byId("panel"),
    html("header", {}, heading()),
    staleTotal(),
    awaited &&
      html(
        "p",
        { class: "flag" },
        `No work was found, but the roster says "${awaited}". An export leaves them out, unless you give one total.`,
      ),
    html("div", { id: "rows" }, rows.map(rowView), studentControls()),
    html(
      "footer",
      { class: "line" },
      action(
        activeRow()?.stale ? "Confirm" : openRows ? "Type a score" : "Done, next",
        "Enter",
        scoring.accept,
        { class: "primary" },
      ),
      rows.length > 1 && openRows > 0 && action(`0 for the ${openRows} open`, "Z", scoring.zeroTheRest),
    ),
  );
}
