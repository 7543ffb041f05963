// A problem's rubric items and saved comments, and the form that adds or changes one.

import { action } from "./controls.js";
import { html } from "./dom.js";
import { focusField, readNumber } from "./fields.js";
import { hasItem, isAnswer, itemChanges, toggleItem } from "./scoring.js";
import { edit, Refusal, save } from "./server.js";
import { activeItems, activeRow, counted, redraw, signed, state } from "./state.js";

let typed = null; // the form's values, which outlast a redraw

/** Open the form for the item at an index, or for a new one. */
export function openItemForm(index = "item") {
  const item = activeItems()[index];
  if (!activeRow()) return;
  state.editing = index;
  typed = { item, text: item?.text ?? "", points: item?.points || "", everywhere: false };
  redraw();
  focusField(item ? "item points" : "item text");
}

async function submit() {
  const row = activeRow();
  const to = { text: typed.text.trim(), points: readNumber(`${typed.points}`) };
  if (!to.text) throw new Refusal("Not saved: say what the item is for. The student will read it.");
  if (typed.item) {
    const ofSet = !typed.item.id;
    const changes = {
      points: ofSet ? (to.points ?? 0) : to.points,
      ...(to.text !== typed.item.text && { text: to.text }),
    };
    await save(edit(typed.item, changes));
  } else {
    const id = state.view.items.new_id;
    const whom = typed.everywhere ? { id } : { id, problem: row.problem };
    const given = isAnswer(row) || row.whom.group ? [edit(row, itemChanges(row, { id, ...to }))] : [];
    await save(edit({ table: "item", whom, values: {} }, to), ...given);
  }
  state.editing = null;
}

async function remove() {
  await save(edit(typed.item, { text: null, points: null }));
  state.editing = null;
}

function box(name, label, attributes) {
  const node = html("input", { "data-field": `item ${name}`, autocomplete: "off", ...attributes });
  node.value = typed[name];
  node.addEventListener("input", () => (typed[name] = node.value));
  node.keys = { submit };
  return html("label", {}, label, node);
}

function form() {
  const { item } = typed;
  const everywhere = html("input", {
    type: "checkbox",
    change: () => (typed.everywhere = everywhere.checked),
  });
  everywhere.checked = typed.everywhere;
  everywhere.keys = { submit };
  const advice = item
    ? `This changes ${counted(item.uses, "answer")}.`
    : "Write -2 to take points off, 2 to add them, or nothing for a comment.";
  return html(
    "li",
    { class: "form" },
    html(
      "div",
      { class: "line" },
      box("text", "The student reads"),
      box("points", "Points", { class: "number" }),
    ),
    html("p", { class: "soft" }, advice),
    html(
      "div",
      { class: "line" },
      !item && html("label", { class: "tick" }, everywhere, "For every problem"),
      action("Save item", "Enter", submit, { class: "primary" }),
      action("Cancel", "Esc", () => (state.editing = null)),
      item?.id && !item.uses && action("Delete", null, remove),
    ),
  );
}

function line(row, item, index) {
  if (state.editing === index) return form();
  const isOn = hasItem(row, item);
  const fromGroup = !isOn && isAnswer(row) && row.item_ids.includes(item.id);
  const label = [
    html("b", { class: item.points < 0 ? "minus" : null }, item.points ? signed(item.points) : "“"),
    html("span", {}, item.text, fromGroup && html("span", { class: "soft" }, " (from its group)")),
  ];
  return html(
    "li",
    {},
    action(label, index < 9 ? `${index + 1}` : "·", () => toggleItem(index), {
      class: "choice",
      "aria-pressed": `${isOn || fromGroup}`,
      "data-field": `choice ${index}`,
    }),
    action("✎", null, () => openItemForm(index), {
      class: "quiet",
      "data-field": `change ${index}`,
      "aria-label": `Change item ${index + 1}`,
      title: `Change this item (Shift+${index + 1})`,
    }),
  );
}

export const itemList = (row) =>
  html(
    "ul",
    { class: "items", "aria-label": "Rubric items and saved comments" },
    activeItems().map((item, index) => line(row, item, index)),
    state.editing === "item"
      ? form()
      : html(
          "li",
          {},
          action("Add an item or a saved comment", "i", () => openItemForm(), { class: "quiet" }),
        ),
  );
