// Talking to the server, saving, and undoing.

import { notify } from "./dom.js";
import { redraw, state } from "./state.js";

const undone = [];
const done = [];
let last = Promise.resolve();
let pending = 0;

export class Refusal extends Error {}

export async function call(route, body = {}) {
  let reply;
  try {
    const headers = { "Content-Type": "application/json" };
    reply = await fetch(route, { method: "POST", headers, body: JSON.stringify(body) });
  } catch {
    reply = null;
  }
  // After a restart the token is another, and the server no longer knows this page.
  state.lost = !reply || reply.status === 403;
  if (state.lost) throw new Refusal("Not saved: grader review has stopped.");
  const answer = await reply.json().catch(() => ({ message: "The grader failed. Its terminal says why." }));
  if (!reply.ok) throw Object.assign(new Refusal(answer.message), { status: reply.status });
  return answer;
}

export const isBusy = () => pending > 0;

/** Run a task once those before it have ended, so that changes keep their order. */
export function inTurn(task) {
  pending += 1;
  last = last
    .then(task)
    .catch((error) => {
      if (!(error instanceof Refusal)) console.error(error);
      document.dispatchEvent(new Event("refused"));
      notify(error.message, { fault: true });
      redraw();
    })
    .finally(() => {
      pending -= 1;
      if (!pending) document.dispatchEvent(new Event("idle"));
    });
  return last;
}

/** Fetch a subject and whatever has changed in the lists. */
export async function load(subject = state.subject) {
  const reply = await call("show", { subject, version: state.status?.version });
  Object.assign(state, {
    subject,
    status: reply.status,
    view: reply.view,
    lists: reply.lists ?? state.lists,
  });
  state.row = Math.max(0, Math.min(state.row, (state.view?.rows.length ?? 0) - 1));
}

/** Describe a change to an entry. It is refused if the file no longer holds what the page showed. */
export function edit(entry, to) {
  const was = Object.fromEntries(Object.keys(to).map((key) => [key, entry.values[key] ?? null]));
  return { table: entry.table, whom: entry.whom, to, was };
}

async function send(edits) {
  try {
    return (await call("change", { edits })).undo;
  } finally {
    if (!state.lost) await load().catch(() => load(null));
  }
}

/** Save some edits as one step. */
export async function save(...edits) {
  const place = { subject: state.subject, row: state.row };
  const undo = await send(edits);
  if (undo.length) {
    done.push({ edits: undo, ...place });
    undone.length = 0;
  }
  undo.forEach(noteDisplaced);
}

/** Say so when setting one thing has removed a score that was given before. */
function noteDisplaced({ to: before, was: after }) {
  const gone = ["score", "automatic", "hand"].find((key) => after[key] === null && before[key] !== null);
  const isReplaced = ["answer", "file", "rubric", "score"].some((key) => (after[key] ?? null) !== null);
  if (gone && isReplaced)
    notify(`This takes the place of the ${before[gone]} that you gave before. Press u to undo it.`);
}

async function retrace(from, to, verb) {
  const step = from.at(-1);
  if (!step) return notify(`There is nothing to ${verb}.`);
  try {
    to.push({ ...step, edits: await send(step.edits) });
  } catch (error) {
    if (error.status !== 409) throw error;
    from.pop();
    throw new Refusal(`That was changed again in another tab or by hand, so there is nothing to ${verb}.`);
  }
  from.pop();
  notify(verb === "undo" ? "Undone." : "Done again.");
  return step;
}

export const undo = () => retrace(done, undone, "undo");
export const redo = () => retrace(undone, done, "redo");
export const canUndo = () => done.length > 0;
