// What each decision about an answer changes in its entry.

import { notify } from "./dom.js";
import { fieldId, focusField } from "./fields.js";
import { goOn, selectRow } from "./moving.js";
import { edit, Refusal, save } from "./server.js";
import { activeFile, activeItems, activeRow, redraw, state } from "./state.js";

const UNSCORED = { score: null, automatic: null, checked: null };

export const isAnswer = (row) => "student" in row.whom;

/** Tie a change to the work in sight, so that it is held if that changes. */
export const pinned = (row, changes) =>
  isAnswer(row) ? { ...changes, fingerprint: row.fingerprint } : changes;

/** List a row's score boxes: the key that each sets, its most, and the points that stand now. */
export function boxes(row) {
  const rest = row.points - row.hand_points;
  if ("group" in row.whom) return [{ key: "score", most: rest, now: row.graders_score, label: "Score" }];
  if (!isAnswer(row))
    return [{ key: "at_least", most: row.points, now: null, label: "Everyone gets at least" }];
  if (!row.hand_points || "score" in row.values) {
    return [
      { key: "score", most: row.points, now: row.hand_points ? row.score : row.automatic, label: "Score" },
    ];
  }
  const hand = {
    key: "hand",
    most: row.hand_points,
    now: row.hand,
    label: row.is_manual ? "Score" : "Explanation",
  };
  return row.is_manual
    ? [hand]
    : [{ key: "automatic", most: rest, now: row.automatic, label: "Answer" }, hand];
}

/** Set a box. What is typed is what the student gets, so only the items without points stay. */
export function boxChanges(row, key, points) {
  const comments = state.view.items.of[row.problem].filter(
    (item) => item.id && !item.points && hasItem(row, item),
  );
  const items = points !== null &&
    "items" in row.values && {
      items: comments.length ? comments.map(({ id }) => id) : null,
      items_from: null,
    };
  const replaced = {
    hand: { rubric: null },
    score: isAnswer(row) && points !== null && { hand: null, rubric: null },
  }[key];
  return pinned(row, { [key]: points, ...replaced, ...items });
}

/** The boxes that a key press fills: those that are open, or else the last. */
function boxesToFill(row) {
  const restsOnItems = (key) =>
    row.values.items_from &&
    !(key in row.values) &&
    (key === "hand" ? !row.values.rubric : row.graders_score === null);
  const open = boxes(row).filter(({ key, now }) => now === null || restsOnItems(key));
  return open.length ? open : boxes(row).slice(-1);
}

const filled = (row, share) =>
  Object.assign({}, ...boxesToFill(row).map(({ key, most }) => boxChanges(row, key, share * most)));

export const focusScore = (row = activeRow()) => row && focusField(fieldId(row, boxesToFill(row)[0].key));

/** Move to the next row that is open, and say whether there is one. */
export function toNextOpenRow() {
  const next = state.view.rows.findIndex((row, index) => index > state.row && row.is_open);
  if (next >= 0) selectRow(next);
  return next >= 0;
}

export async function giveShare(share) {
  const row = activeRow();
  if (!row) return;
  await save(edit(row, filled(row, share)));
  toNextOpenRow();
}

export async function zeroTheRest() {
  const open = state.view.rows.filter((row) => isAnswer(row) && row.is_open);
  if (open.length) await save(...open.map((row) => edit(row, filled(row, 0))));
}

export const hasItem = (row, item) =>
  item.id ? (row.values.items ?? []).includes(item.id) : (row.values.rubric ?? []).includes(item.whom.rubric);

export function itemChanges(row, item) {
  const [key, number] = item.id ? ["items", item.id] : ["rubric", item.whom.rubric];
  const others = (row.values[key] ?? []).filter((other) => other !== number);
  const numbers = hasItem(row, item) ? others : [...others, number].sort((one, other) => one - other);
  const changes = { [key]: numbers.length ? numbers : null };
  if (!item.id) return pinned(row, { ...changes, hand: null, score: null });
  // An open answer has no score to add to: a deduction starts from full marks, and a credit from 0.
  if (row.is_open && isAnswer(row) && item.points && !hasItem(row, item))
    changes.items_from = item.points < 0 ? "full" : "zero";
  if (!numbers.length) changes.items_from = null;
  return pinned(row, changes);
}

export async function toggleItem(index) {
  const [row, item] = [activeRow(), activeItems()[index]];
  if (!isAnswer(row) && !(item.id && row.whom.group))
    return notify("That is given to each answer by itself.");
  await save(edit(row, itemChanges(row, item)));
  return true;
}

export function answerChanges(row, text) {
  if (!text.trim()) return pinned(row, { answer: null });
  const isSame = text.trim() === row.text.trim() && !row.is_open;
  return isSame ? {} : pinned(row, { ...UNSCORED, answer: text.trimEnd() });
}

export function openRetyping() {
  const row = activeRow();
  if (!row || !isAnswer(row)) return;
  state.editing = "answer";
  redraw();
  focusField(fieldId(row, "answer"));
}

/** Go on from a score that was typed: to the next open box, or once all is done, in the queue. */
export function afterScore() {
  if (toNextOpenRow()) return focusScore();
  if (state.tab === "queue" && state.view.rows.every(({ done }) => done)) return goOn();
}

export async function assignFile(rows) {
  const changes = (row) => pinned(row, { ...UNSCORED, answer: null, file: state.file });
  await save(...rows.map((row) => edit(row, changes(row))));
  state.editing = null;
}

export async function toggleExcused() {
  const row = activeRow();
  if (!row || !isAnswer(row)) return;
  if (row.values.excused) return save(edit(row, { excused: null }));
  // Kept with the student, so that the answer's score is still there if the excuse is taken back.
  const { student } = state.view;
  const others = (student?.values.excused_from ?? []).filter(
    (id) => `${id}`.toLowerCase() !== row.problem.toLowerCase(),
  );
  const ids = row.excused ? others : [...others, row.problem];
  if (student) await save(edit(student, { excused_from: ids.length ? ids : null }));
}

/** Let what stands stand, and go on. Nothing that is open can be passed off as done. */
export async function accept() {
  if (state.status.fault) throw new Refusal("Nothing can be saved until the overrides file is mended.");
  if (!state.view || state.tab === "problems") return goOn();
  const rows = state.view.rows.filter((row) => isAnswer(row) && !row.done);
  const row = rows.includes(activeRow()) ? activeRow() : rows[0];
  if (row && row !== activeRow()) return selectRow(state.view.rows.indexOf(row));
  if (row?.is_open && !row.stale) {
    redraw();
    return focusScore(row);
  }
  // An old transcription must be seen beside the new work before it counts again.
  if (row?.stale && "answer" in row.values) return openRetyping();
  if (row) await save(edit(row, pinned(row, row.file_is_gone ? { file: null } : { checked: true })));
  const next = state.view.rows.findIndex((other) => isAnswer(other) && !other.done);
  if (next >= 0) return selectRow(next);
  if (state.subject.problems?.length === 0 && !state.view.rows.length && !activeFile()?.values.checked) {
    return notify("Press a to assign this file, or d if it needs no grade. Press j to pass it for now.");
  }
  await goOn();
}

export async function dismissFile() {
  const file = activeFile();
  if (!file?.reasons.length) return notify("Only a file that was not graded can be set aside.");
  await save(edit(file, { checked: file.values.checked ? null : true }));
}
