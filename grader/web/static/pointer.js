// Drawing with a mouse, pen or finger.

import { isAsking, settle } from "./ask.js";
import { stateKey } from "./diagram.js";
import { RADIUS, distance, halfWidth } from "./geometry.js";

const SLIP = 5; // a press that strays no further is a click

export function listenToPointer(editor) {
  const { diagram } = editor;
  const canvas = diagram.root;
  let press = null;

  const stateAt = (point, reach) =>
    editor.machine.states.findLast((state) => {
      const across = (point.x - state.x) / (halfWidth(state) + reach);
      return Math.hypot(across, (point.y - state.y) / (RADIUS + reach)) <= 1;
    });

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || !event.isPrimary || !editor.answer.drawable) return;
    if (isAsking()) return settle();
    const at = diagram.point(event);
    const onHandle = Boolean(event.target.closest(".handle"));
    const state = onHandle ? editor.handled : stateAt(at, 3);
    const key = state ? stateKey(state.name) : event.target.closest("[data-key]")?.dataset.key;
    const ends = Boolean(editor.linking);
    press = { at, state, key, ends, moved: false };
    if (ends || !key) return;
    canvas.setPointerCapture(event.pointerId);
    editor.select(key);
    if (state && (onHandle || event.shiftKey)) editor.connect();
  });

  canvas.addEventListener("pointermove", (event) => {
    if (!editor.answer.drawable || !event.isPrimary) return;
    const at = diagram.point(event);
    if (press) press.moved ||= distance(at, press.at) > SLIP;
    if (editor.linking) {
      editor.linking.aim = at;
      editor.show();
    } else if (press?.moved && press.state) {
      editor.dragging = true;
      const { name, x, y } = press.state;
      editor.move(name, { x: x + at.x - press.at.x, y: y + at.y - press.at.y }, press);
    } else if (!press && event.pointerType === "mouse" && !event.target.closest(".handle")) {
      const hovered = stateAt(at, 16)?.name ?? null;
      if (hovered === editor.hovered) return;
      editor.hovered = hovered;
      editor.show();
    }
  });

  canvas.addEventListener("pointerup", (event) => {
    if (!press) return;
    const { key, ends, moved } = press;
    const at = diagram.point(event);
    press = null;
    editor.dragging = false;
    // A mere click on the handle leaves the edge open, for a second click to end.
    if (editor.linking && (ends || moved)) {
      const target = stateAt(at, 10);
      if (target) editor.connectTo(target.name);
      else editor.connect();
    } else if (!key && !moved && !stateAt(at, RADIUS)) editor.add(at);
    else editor.show();
  });

  canvas.addEventListener("pointercancel", () => {
    press = null;
    editor.dragging = false;
    editor.show();
  });

  canvas.addEventListener("dblclick", (event) => {
    const near = editor.edge || stateAt(diagram.point(event), 3);
    if (near && !isAsking()) editor.perform("rename");
  });

  // The browser would move the focus after the editor has placed it.
  canvas.addEventListener("mousedown", (event) => editor.answer.drawable && event.preventDefault());
  // A finger on a state drags it; anywhere else it scrolls the page.
  const hold = (event) => press?.state && event.preventDefault();
  canvas.addEventListener("touchstart", hold, { passive: false });
  // The form may open under the finger, and must not take the tap for its own.
  canvas.addEventListener("touchend", (event) => isAsking() && event.cancelable && event.preventDefault());
}
