// Boxes that save themselves. What is typed stays in its box until the server has it.

import { html, notify } from "./dom.js";
import { edit, inTurn, Refusal, save } from "./server.js";
import { redraw } from "./state.js";

const drafts = new Map(); // by a field's id: its text, and its entry when the typing began
let isDrawing = false;

export const hasDrafts = () => drafts.size > 0;
export const fieldId = (entry, name) => JSON.stringify([entry.table, entry.whom, name]);
export const isField = (node) => node.matches?.("input:not([type=checkbox]), textarea, select");

export function focusField(id) {
  const field = [...document.querySelectorAll("[data-field]")].find((node) => node.dataset.field === id);
  field?.focus();
  if (field?.matches("input")) field.select();
  return field;
}

/** Draw, and leave the focus and the caret where they were. */
export function keepingFocus(draw) {
  const before = document.activeElement;
  const { selectionStart, selectionEnd, scrollTop } = before;
  isDrawing = true;
  draw();
  isDrawing = false;
  if (before.isConnected || !before.dataset.field) return;
  const after = focusField(before.dataset.field);
  if (after && typeof selectionStart === "number") {
    after.setSelectionRange(selectionStart, selectionEnd);
    after.scrollTop = scrollTop;
  }
}

/** Read a number as it is typed in any country. A blank is null. */
export function readNumber(text) {
  const plain = text.trim().replace(",", ".").replace("−", "-");
  if (!plain) return null;
  if (!/^[-+]?(\d+\.?\d*|\.\d+)$/.test(plain)) throw new Refusal(`Not saved: "${text}" is not a number.`);
  return Number(plain);
}

/**
 * Make a box for an entry. `changes` turns its text into the keys to set.
 * `then` runs once Enter has saved it. A `deliberate` box is not saved by leaving it.
 */
export function field(
  entry,
  name,
  { value, changes, then, typed, deliberate, tag = "input", ...attributes },
) {
  const id = fieldId(entry, name);
  const node = html(tag, { "data-field": id, autocomplete: "off", ...attributes });
  node.value = drafts.get(id)?.text ?? value ?? "";
  node.classList.toggle("unsaved", drafts.has(id));

  async function commit() {
    const draft = drafts.get(id);
    if (!draft) return;
    const { text } = draft;
    notify(null);
    try {
      await save(edit(draft.entry ?? entry, changes(text)));
    } catch (error) {
      if (error.status !== 409) throw error;
      draft.entry = null;
      throw new Refusal(`${error.message} Press Esc to see what it is now, or Enter to replace that.`);
    }
    if (drafts.get(id)?.text === text) drafts.delete(id);
    else if (drafts.has(id)) drafts.get(id).entry = null;
  }

  node.addEventListener("input", () => {
    drafts.set(id, { entry: drafts.has(id) ? drafts.get(id).entry : entry, text: node.value });
    node.classList.add("unsaved");
    typed?.(node.value);
  });
  node.addEventListener("blur", () => {
    // A switch to another window also blurs, and leaves the box the active one.
    const isLeft = !isDrawing && document.activeElement !== node;
    if (isLeft && !deliberate && drafts.has(id)) inTurn(() => commit().then(redraw));
  });
  node.keys = {
    submit: async () => {
      if (deliberate && !drafts.has(id)) drafts.set(id, { entry, text: node.value });
      await commit();
      document.activeElement.blur();
      redraw();
      await then?.();
    },
    cancel: () => drafts.delete(id),
  };
  return node;
}

export const numberField = (entry, name, options) =>
  field(entry, name, {
    class: "number",
    inputmode: "decimal",
    value: entry.values[name],
    changes: (text) => ({ [name]: readNumber(text) }),
    ...options,
  });

export const commentField = (entry, label, pin = {}) =>
  html(
    "label",
    { class: "comment" },
    label,
    field(entry, "comment", {
      tag: "textarea",
      rows: 2,
      value: entry.values.comment,
      changes: (text) => ({ comment: text.trim() || null, ...pin }),
    }),
  );
