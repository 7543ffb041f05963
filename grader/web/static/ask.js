// The small form above the canvas that asks for a name or a label.

import { button, byId, fill } from "./dom.js";

const form = byId("ask");
const input = byId("ask-text");
let question = null;

/** `accept(text)` returns what is wrong with the text, if anything. `done()` follows either way. */
export function ask({ title, value, letters = [], between = "", accept, done }) {
  question = { accept, done };
  byId("ask-title").textContent = title;
  byId("ask-fault").textContent = "";
  const toggle = (letter) => {
    const parts = input.value.split(between).map((part) => part.trim()).filter(Boolean);
    const rest = parts.filter((part) => part !== letter);
    input.value = (rest.length < parts.length ? rest : [...parts, letter]).join(between);
  };
  const stay = (event) => event.preventDefault(); // keeps the focus, so that Enter still confirms
  const key = (letter) => button(letter, () => toggle(letter), { class: "symbol", mousedown: stay });
  fill(byId("ask-letters"), letters.map(key));
  form.hidden = false;
  form.scrollIntoView({ block: "nearest" });
  input.value = value;
  // On a touch screen the letter buttons do, and a keyboard would cover the drawing.
  if (letters.length && matchMedia("(pointer: coarse)").matches) return;
  input.focus({ preventScroll: true });
  input.select();
}

export const isAsking = () => question !== null;

export function cancel() {
  const { done } = question ?? {};
  question = null;
  form.hidden = true;
  done?.();
}

/** Takes what has been typed, as when the student goes on without pressing OK. */
export function settle() {
  const fault = question?.accept(input.value.trim());
  if (fault) byId("ask-fault").textContent = fault;
  else cancel();
}

form.addEventListener("submit", (event) => {
  event.preventDefault();
  settle();
});
form.addEventListener("keydown", (event) => event.key === "Escape" && cancel());
byId("ask-cancel").addEventListener("click", cancel);
