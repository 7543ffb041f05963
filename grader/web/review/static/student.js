// What is decided for a student as a whole: one total, a bonus, lateness and an excuse.

import { key, toggle } from "./controls.js";
import { html } from "./dom.js";
import { commentField, fieldId, focusField, numberField, readNumber } from "./fields.js";
import { goOn } from "./moving.js";
import { edit, save } from "./server.js";
import { shown, state, studentNamed } from "./state.js";

const entry = () => state.view?.student;
const current = () => studentNamed(entry().whom.student);

export const focusStudent = (name) => entry() && focusField(fieldId(entry(), name));

export async function toggleLate() {
  if (!entry()) return;
  const late = !current().late;
  await save(
    edit(entry(), { late: late === entry().came_late ? null : late, ...(!late && { penalty: null }) }),
  );
}

export async function toggleAway() {
  if (entry()) await save(edit(entry(), { excused: entry().values.excused ? null : true }));
}

function penaltyBox({ late, penalty }) {
  const changes = (text) => ({ penalty: (readNumber(text) ?? 0) / 100 || null });
  const box = numberField(late, "penalty", {
    value: penalty ? shown(100 * penalty) : "",
    placeholder: "0",
    changes,
  });
  return html("label", {}, "All late work loses", box, "%");
}

export function staleTotal() {
  if (!entry() || !("total" in entry().values) || entry().given_total !== null) return null;
  const text = `The work has changed since you gave a total of ${entry().values.total}, so that does not count. Press t and type it again to confirm it.`;
  return html("p", { class: "flag" }, text);
}

export function studentControls() {
  const own = entry();
  if (!own) return null;
  const student = current();
  const total = numberField(own, "total", {
    changes: (text) => ({ total: readNumber(text), fingerprint: text.trim() ? own.fingerprint : null }),
    then: () => state.tab === "queue" && "total" in entry().values && goOn(),
  });
  return html(
    "div",
    { class: "whole-student" },
    html("h3", {}, "The whole homework"),
    html(
      "div",
      { class: "line" },
      html("label", {}, key("t"), "One total", total, `/ ${shown(state.lists.points)}`),
      html("label", {}, key("b"), "Bonus", numberField(own, "bonus")),
    ),
    html(
      "div",
      { class: "line" },
      toggle("Late", "l", student.late, toggleLate),
      toggle("Excuse from all", "X", own.values.excused, toggleAway),
      student.late && !("penalty" in own.values) && penaltyBox(own),
    ),
    commentField(own, html("span", {}, key("C"), "Comment on it all")),
  );
}
