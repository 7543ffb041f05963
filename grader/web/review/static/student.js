// What is decided for a student as a whole: one total, a bonus, lateness and an excuse.

import { key, toggle } from "./controls.js";
import { html } from "./dom.js";
import { commentField, fieldId, focusField, numberField, readNumber } from "./fields.js";
import { edit, save } from "./server.js";
import { shown, state, studentNamed } from "./state.js";

const entry = () => state.view?.student;
const current = () => studentNamed(entry().whom.student);

export const focusStudent = (name) => entry() && focusField(fieldId(entry(), name));

export async function toggleLate() {
  if (!entry()) return;
  const late = !current().late;
  await save(edit(entry(), { late: late === entry().came_late ? null : late, ...(!late && { penalty: null }) }));
}

export async function toggleAway() {
  if (entry()) await save(edit(entry(), { excused: entry().values.excused ? null : true }));
}

function penaltyBox({ late, penalty }) {
  const changes = (text) => ({ penalty: (readNumber(text) ?? 0) / 100 || null });
  const box = numberField(late, "penalty", { value: penalty ? shown(100 * penalty) : "", placeholder: "0", changes });
  return html("label", {}, "All late work loses", box, "%");
}

export function studentControls() {
  const own = entry();
  if (!own) return null;
  const student = current();
  const total = numberField(own, "total", {
    changes: (text) => ({ total: readNumber(text), fingerprint: text.trim() ? own.fingerprint : null }),
  });
  const isStale = "total" in own.values && own.given_total === null;
  return html(
    "div",
    { class: "whole-student" },
    html("h3", {}, "The whole homework"),
    isStale && html("p", { class: "flag" }, "The work has changed since this total was given, so it does not count. Type it again to confirm it."),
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
