// The number keys give items. Keys that name no item show that a score was being typed instead.

import { notify } from "./dom.js";
import { focusScore, toggleItem } from "./scoring.js";
import { undo } from "./server.js";
import { activeItems, activeRow, redraw } from "./state.js";

let run = { text: "", saved: 0 }; // the number keys since any other key or click

export const endRun = () => (run = { text: "", saved: 0 });
export const isNumberKey = (name) => /^[\d.,]$/.test(name);

export async function pressNumber(name) {
  if (!activeRow()) return;
  if (activeItems()[name - 1]) {
    const isSaved = await toggleItem(name - 1);
    run = { text: run.text + name, saved: run.saved + (isSaved ? 1 : 0) };
    return;
  }
  const { text, saved } = run;
  endRun();
  for (let count = 0; count < saved; count += 1) await undo();
  notify(null);
  redraw();
  const box = focusScore();
  box.value = text + name;
  box.dispatchEvent(new Event("input"));
}
