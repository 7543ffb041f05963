// Drawing with the keyboard.

import { stateKey } from "./diagram.js";

const STEP = 20;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const COMMANDS = {
  n: "add",
  e: "connect",
  s: "start",
  f: "final",
  enter: "rename",
  " ": "rename",
  f2: "rename",
  delete: "remove",
  backspace: "remove",
};

export function listenToKeys(editor) {
  const canvas = editor.diagram.root;

  canvas.addEventListener("focusin", (event) => {
    const { key } = event.target.dataset;
    if (key && key !== editor.selected) editor.select(key);
  });

  canvas.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !editor.answer.drawable) return;
    const { state, linking } = editor;
    const arrow = ARROWS[event.key];
    const command = COMMANDS[event.key.toLowerCase()];
    if (event.key === "Escape") {
      if (linking) editor.connect();
      else editor.select(null);
    } else if (arrow && state && linking) {
      const { states } = editor.machine;
      const next = states.at((states.indexOf(state) + arrow[0] + arrow[1]) % states.length);
      editor.select(stateKey(next.name));
    } else if (arrow && state) {
      editor.move(state.name, { x: state.x + STEP * arrow[0], y: state.y + STEP * arrow[1] }, "keys");
    } else if (command === "rename" && state && linking) editor.connectTo(state.name);
    else if (command) editor.perform(command);
    else return;
    event.preventDefault();
  });

  // One history serves the text and the drawing. The small inputs keep the browser's own.
  document.addEventListener("keydown", (event) => {
    const key = event.key?.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || event.altKey || !["z", "y"].includes(key)) return;
    if (event.target.matches("input")) return;
    event.preventDefault();
    editor.perform(key === "y" || event.shiftKey ? "redo" : "undo");
  });
}
