// The order of the lists, and moving through them.

import { notify } from "./dom.js";
import { load } from "./server.js";
import { activeRow, redraw, state } from "./state.js";

export const TABS = ["queue", "students", "problems"];

/** Two subjects are the same if this is. A piece's files follow from its problems. */
export const identity = ({ group, problem, student, problems, files }) =>
  JSON.stringify(group ?? problem ?? [student, problems, problems.length ? [] : files]);

export const wholeOf = (student) => ({
  student,
  problems: state.lists.problems.map(({ id }) => id),
  files: [],
});

function students() {
  const all = [...state.lists.students];
  return state.settings.hideNames ? all.sort((one, other) => one.number - other.number) : all;
}

function queue() {
  const rank = new Map(students().map(({ key }, index) => [key, index]));
  const ids = state.lists.problems.map(({ id }) => id);
  const byStudent = (piece) => rank.get(piece.student) ?? -1;
  // Files come first, since placing one may settle other pieces.
  const byProblem = ({ problems }) =>
    problems.length === 1 ? ids.indexOf(problems[0]) : problems.length ? -1 : -2;
  const [first, second] = state.settings.byStudent ? [byStudent, byProblem] : [byProblem, byStudent];
  return state.lists.queue
    .map((piece) => ({
      ...piece,
      subject: { student: piece.student, problems: piece.problems, files: piece.files },
    }))
    .sort((one, other) => first(one) - first(other) || second(one) - second(other));
}

/** List a tab's entries in their order. Each has its `subject`, and says if it is `done`. */
export function entries(tab = state.tab) {
  if (tab === "queue") return queue();
  if (tab === "students") {
    return students().map((one) => ({
      ...one,
      subject: wholeOf(one.key),
      done: one.excused || (one.total !== null && !one.awaited),
    }));
  }
  return state.lists.problems.flatMap(({ id }) => [
    { problem: id, subject: { problem: id } },
    ...state.lists.groups
      .filter((one) => one.problem === id)
      .map((one) => ({ ...one, subject: { group: one.group } })),
  ]);
}

export const position = (list) =>
  state.subject ? list.findIndex(({ subject }) => identity(subject) === identity(state.subject)) : -1;

/** Show the file that a row's answer lies in, or the answer as it was read. */
export function selectRow(index) {
  const { rows, files } = state.view;
  state.row = Math.max(0, Math.min(index, rows.length - 1));
  state.editing = null;
  const row = activeRow();
  const candidates = row ? (row.look_in ?? []) : files.map(({ label }) => label);
  if (!candidates.includes(state.file)) state.file = candidates[0] ?? null;
  redraw();
}

export async function open(subject, row) {
  await load(subject);
  Object.assign(state, { file: null, editing: null });
  if (!subject) return redraw();
  selectRow(row ?? state.view.rows.findIndex(({ done }) => !done));
}

export async function step(by) {
  const list = entries();
  const at = position(list);
  const next = list.at(at < 0 && by < 0 ? -1 : at + by);
  if (next && !(at === 0 && by < 0)) await open(next.subject);
}

/** Go to the next piece that is not done, or else to the closing view. */
export async function goOn() {
  const list = entries();
  const at = position(list);
  const isLeft = ({ done }) => !done;
  const next =
    state.tab === "queue" ? [...list.slice(at + 1), ...list.slice(0, at + 1)].find(isLeft) : list[at + 1];
  if (next && list[at] === next) return notify("This is the last one that is not done.");
  await open(next?.subject ?? null);
}

export async function openTab(tab) {
  const { student } = state.subject ?? {};
  const problem = activeRow()?.problem;
  state.tab = tab;
  const list = entries();
  const same = list.find((entry) =>
    tab === "students" ? entry.key === student : tab === "problems" && entry.problem === problem,
  );
  await open((same ?? list.find(({ done }) => !done) ?? (tab === "queue" ? null : list[0]))?.subject ?? null);
}
