// Buttons and pieces that every pane uses.

import { html } from "./dom.js";
import { inTurn } from "./server.js";
import { redraw } from "./state.js";

export const key = (name) => html("kbd", { "aria-hidden": "true" }, name);

/** Run a task in its turn, and draw what it has changed. */
export const act = (task) =>
  inTurn(async () => {
    await task();
    redraw();
  });

/** A button whose task waits its turn. A click leaves the focus free for the keys. */
export function action(label, shortcut, task, attributes = {}) {
  const click = (event) => {
    if (event.detail) event.currentTarget.blur();
    act(task);
  };
  const field = JSON.stringify(["button", typeof label === "string" ? label : attributes.title]);
  return html(
    "button",
    { type: "button", click, "data-field": field, ...attributes },
    shortcut && key(shortcut),
    label,
  );
}

export const toggle = (label, shortcut, isOn, task) =>
  action(label, shortcut, task, { "aria-pressed": `${!!isOn}` });

export const badge = ({ tone, sign, words }) => html("span", { class: `badge ${tone}` }, `${sign} ${words}`);

/** Show what the server has rendered. Its templates escape all that anyone typed. */
export function rendered(markup, attributes = {}) {
  const node = html("div", attributes);
  node.innerHTML = markup;
  return node;
}
