// Starts the review page, draws it, and keeps it in step with the file.

import { act } from "./controls.js";
import { byId } from "./dom.js";
import { hasDrafts, keepingFocus } from "./fields.js";
import { listen } from "./keys.js";
import { identity, openTab } from "./moving.js";
import { drawPanel } from "./panel.js";
import { call, isBusy, load } from "./server.js";
import { drawSide, drawStatus, drawTop } from "./side.js";
import { redraw, state } from "./state.js";
import { drawWork } from "./work.js";

const POLL = 1500;
let drawn = [];
let isPressed = false;
let isOwed = false;

function draw() {
  drawStatus();
  // Replacing a button between its press and its release would swallow the click.
  isOwed = isPressed;
  if (!state.lists || isPressed) return;
  const now = [state.subject && identity(state.subject), state.row];
  const scrolled = now[0] === drawn[0] ? (byId("rows")?.scrollTop ?? 0) : 0;
  keepingFocus(() => [drawTop, drawSide, drawWork, drawPanel].forEach((part) => part()));
  byId("rows")?.scrollTo(0, scrolled);
  if (`${now}` !== `${drawn}`) byId("rows")?.querySelector(".active")?.scrollIntoView({ block: "nearest" });
  drawn = now;
}

/** Notice a change in another tab or by hand. */
async function poll() {
  const before = state.status;
  const status = !isBusy() && (await call("status").catch(() => null));
  if (status && before && state.status === before) {
    if (status.version === before.version) state.status = status;
    else act(() => load().catch(() => load(null)));
  }
  drawStatus();
}

function release() {
  isPressed = false;
  if (isOwed) redraw();
}

document.addEventListener("redraw", draw);
document.addEventListener("pointerdown", (event) => (isPressed = !event.target.closest("select")));
for (const name of ["pointerup", "pointercancel", "contextmenu"])
  document.addEventListener(name, () => setTimeout(release));
addEventListener("beforeunload", (event) => hasDrafts() && event.preventDefault());
listen();
setInterval(poll, POLL);
act(async () => {
  await load();
  await openTab("queue");
});
