// Giving the file in sight to a problem, and to a student if it is nobody's.

import { action } from "./controls.js";
import { html, notify } from "./dom.js";
import { focusField } from "./fields.js";
import { entries, open, selectRow, wholeOf } from "./moving.js";
import { nameOf } from "./names.js";
import { assignFile, dismissFile } from "./scoring.js";
import { call, Refusal } from "./server.js";
import { activeFile, activeRow, redraw, state } from "./state.js";

const ALL = "*";
const ONE_ANSWER = /\.(jff|jflap|dot|gv)$/i;
const chosen = { student: "", problem: "" };

export function openAssigning() {
  const files = state.view?.files ?? [];
  const file = activeFile() ?? files.find(({ reasons }) => reasons.length) ?? files[0];
  if (!file) return notify("There is no file here to assign.");
  Object.assign(state, { file: file.label, editing: "file" });
  // Given to one problem alone, a whole homework would leave the others at 0.
  const likeliest = ONE_ANSWER.test(file.label) ? state.lists.problems[0].id : ALL;
  Object.assign(chosen, { student: state.subject.student, problem: activeRow()?.problem ?? likeliest });
  redraw();
  focusField(chosen.student ? "assign problem" : "assign student");
}

async function submit() {
  if (!chosen.student) throw new Refusal("Choose whose file this is.");
  const { view } = await call("show", { subject: wholeOf(chosen.student), version: state.status.version });
  const fits = (row) =>
    chosen.problem === ALL ? !row.is_answered && !("score" in row.values) : row.problem === chosen.problem;
  const rows = view.rows.filter(fits);
  if (!rows.length) throw new Refusal("Every problem has an answer. Choose the one that this file replaces.");
  await assignFile(rows);
  const problems = rows.map(({ problem }) => problem);
  if (!state.subject.student) await open({ student: chosen.student, problems, files: [state.file] });
  const at = state.view.rows.findIndex((row) => row.problem === rows[0].problem);
  if (at >= 0) selectRow(at);
  const replaced = rows[0].is_answered ? ", in place of the answer that was found. Press u to undo that" : "";
  const blank = view.rows
    .filter((row) => !rows.includes(row) && row.standing.tone === "missing")
    .map(({ problem }) => problem);
  const zeros = blank.length ? ` They still have no answer, and so 0, for ${blank.join(", ")}.` : "";
  const given = rows
    .map(({ values }) => values.score ?? values.automatic)
    .find((score) => score !== undefined);
  const displaced = given === undefined ? "" : ` The ${given} that you gave before is gone.`;
  notify(`It is now graded as ${problems.join(", ")}${replaced}.${displaced}${zeros}`);
}

function menu(name, label, options) {
  const node = html(
    "select",
    { "data-field": `assign ${name}`, change: () => (chosen[name] = node.value) },
    options.map(([value, text]) => html("option", { value }, text)),
  );
  node.value = chosen[name];
  node.keys = { submit };
  return html("label", {}, label, node);
}

export function assigning(file) {
  if (state.editing !== "file") {
    const dismiss = file.values.checked ? "Needs no grade ✓" : "Needs no grade";
    const isUnplaced = state.subject.problems?.length === 0;
    return [
      action("Assign to a problem", "a", openAssigning),
      isUnplaced && action(dismiss, "d", dismissFile),
    ];
  }
  const students = entries("students").map(({ key }) => [key, nameOf(key)]);
  const problems = [...state.lists.problems.map(({ id }) => [id, id]), [ALL, "all without an answer"]];
  return [
    !state.subject.student && menu("student", "Whose is it?", [["", ""], ...students]),
    menu("problem", "Grade it as", problems),
    action("Assign", "Enter", submit, { class: "primary" }),
    action("Cancel", "Esc", () => (state.editing = null)),
  ];
}
