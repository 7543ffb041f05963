// The keyboard. Keys that are pressed while a change is on its way wait for it.

import { openAssigning } from "./assigning.js";
import { act } from "./controls.js";
import { endRun, isNumberKey, pressNumber } from "./digits.js";
import { byId, fill, html, notify } from "./dom.js";
import { fieldId, focusField, isField } from "./fields.js";
import { openItemForm } from "./items.js";
import { goOn, openTab, selectRow, step, TABS } from "./moving.js";
import { openGroup, toggleQuestion } from "./panel.js";
import * as scoring from "./scoring.js";
import { isBusy, redo, undo } from "./server.js";
import { retrace } from "./side.js";
import { activeItems, activeRow, state, toggleSetting } from "./state.js";
import { focusStudent, toggleAway, toggleLate } from "./student.js";
import { nextFile, scrollWork, turn, zoom } from "./work.js";

const inView = (task) => () => state.view && task();

// Each command has its keys, what the help says of it, and its task.
const COMMANDS = {
  Moving: [
    [["Enter"], "Accept what stands and go on, or type the score that is missing", scoring.accept],
    [["j", "→"], "Next", () => step(1)],
    [["k", "←"], "Previous", () => step(-1)],
    [["n"], "Next that is not done", goOn],
    [["↓"], "The problem below", inView(() => selectRow(state.row + 1))],
    [["↑"], "The problem above", inView(() => selectRow(state.row - 1))],
    [["v"], "Queue, students or groups", () => openTab(TABS[(TABS.indexOf(state.tab) + 1) % TABS.length])],
    [["o"], "Order by problem or by student", () => toggleSetting("byStudent")],
    [["h"], "Hide names", () => toggleSetting("hideNames")],
  ],
  "The answer": [
    [["1–9"], "Give an item or take it back; with Shift, change it. Any other number is a score."],
    [["i"], "Add an item or a saved comment", () => openItemForm()],
    [["s"], "Type a score", () => scoring.focusScore()],
    [["f"], "Full marks", () => scoring.giveShare(1)],
    [["N"], "No points", () => scoring.giveShare(0)],
    [["Z"], "No points for all that is open here", inView(scoring.zeroTheRest)],
    [["c"], "Comment", () => activeRow() && focusField(fieldId(activeRow(), "comment"))],
    [["e"], "Retype it, and see its verdict", scoring.openRetyping],
    [["x"], "Excuse it", scoring.toggleExcused],
    [["g"], "Score its whole group", openGroup],
    [["p"], "Show the question and a right answer", toggleQuestion],
  ],
  "The files": [
    [["w", "]"], "Next file", () => nextFile(1)],
    [["W", "["], "Previous file", () => nextFile(-1)],
    [["Space", "PageDown"], "Scroll down", () => scrollWork(1)],
    [["Shift+Space", "PageUp"], "Scroll up", () => scrollWork(-1)],
    [["r"], "Turn the picture", inView(turn)],
    [["z"], "Zoom", zoom],
    [["a"], "Assign the file to a problem", openAssigning],
    [["d"], "The file needs no grade", scoring.dismissFile],
  ],
  "The student": [
    [["t"], "One total for the whole homework", () => focusStudent("total")],
    [["b"], "Bonus points", () => focusStudent("bonus")],
    [["l"], "Late", toggleLate],
    [["X"], "Excuse from all", toggleAway],
    [["C"], "Comment on it all", () => focusStudent("comment")],
  ],
  Anywhere: [
    [["u", "Ctrl+z"], "Undo", () => retrace(undo)],
    [["U", "Ctrl+Z"], "Do it again", () => retrace(redo)],
    [["?"], "These keys", () => byId("help").showModal()],
  ],
};
const SIGNS = { ArrowUp: "↑", ArrowDown: "↓", ArrowLeft: "←", ArrowRight: "→", " ": "Space" };
const held = [];

function nameOf(event) {
  // Caps Lock must not turn "zoom" into "zero for all".
  const isLocked = event.getModifierState("CapsLock") && /^[a-z]$/i.test(event.key);
  const letter = isLocked && (event.shiftKey ? event.key.toUpperCase() : event.key.toLowerCase());
  const name = letter || SIGNS[event.key] || event.key;
  const isControl = (event.ctrlKey || event.metaKey) && !event.getModifierState("AltGraph");
  return `${isControl ? "Ctrl+" : event.shiftKey && name === "Space" ? "Shift+" : ""}${name}`;
}

function command(event) {
  const name = nameOf(event);
  if (isNumberKey(name)) return () => pressNumber(name);
  if (name === "Escape") return () => (state.editing = null);
  const found = Object.values(COMMANDS)
    .flat()
    .find(([keys]) => keys.includes(name));
  const digit = !found && event.shiftKey && !name.startsWith("Ctrl") && event.code.match(/^Digit([1-9])$/);
  return digit ? () => activeItems()[digit[1] - 1] && openItemForm(digit[1] - 1) : found?.[2];
}

function inBox(event, box) {
  if (/^Page(Up|Down)$/.test(event.key) && box.matches("input")) return command(event);
  if (event.key === "Escape") {
    return () => {
      box.keys.cancel?.();
      document.activeElement.blur();
      state.editing = null;
    };
  }
  // An answer has lines, so there Enter alone makes one.
  const submits = box.matches(".answer") ? event.ctrlKey || event.metaKey : !event.shiftKey;
  return event.key === "Enter" && submits && !event.isComposing ? box.keys.submit : null;
}

/** Do what a key means where the focus is, and say whether it means anything. */
function press(event) {
  const focus = document.activeElement;
  const isButtonsOwn = focus.matches("button, a, summary") && ["Enter", " "].includes(event.key);
  const task = focus.keys ? inBox(event, focus) : !isButtonsOwn && !isField(focus) && command(event);
  if (task) {
    if (!isNumberKey(nameOf(event))) endRun();
    notify(null);
    act(task);
  }
  return Boolean(task);
}

/** Type a key that had to wait, since the browser no longer will. */
function type(event) {
  const box = document.activeElement;
  const text = event.key === "Enter" && box.matches("textarea") ? "\n" : event.key;
  if (!box.matches("input:not([type=checkbox]), textarea") || (text.length > 1 && text !== "Backspace"))
    return;
  const [start, end] = [box.selectionStart, box.selectionEnd];
  if (text === "Backspace") box.setRangeText("", start === end ? Math.max(0, start - 1) : start, end, "end");
  else box.setRangeText(text, start, end, "end");
  box.dispatchEvent(new Event("input"));
}

export function listen() {
  document.addEventListener("keydown", (event) => {
    if (byId("help").open || !state.lists || (event.altKey && event.key.startsWith("Arrow"))) return;
    const isBrowsers =
      /^(Tab|F\d+|Dead)$/.test(event.key) ||
      (nameOf(event).startsWith("Ctrl+") && !/^(z|Enter)$/i.test(event.key));
    if (isBrowsers) return;
    // A key that is held down would grade pieces unseen.
    const isRunaway =
      event.repeat && !isField(document.activeElement) && (isBusy() || /^(Enter|f|\d)$/.test(event.key));
    if (isRunaway) event.preventDefault();
    else if (isBusy() || held.length) {
      event.preventDefault();
      held.push(event);
    } else if (press(event)) event.preventDefault();
  });
  document.addEventListener("idle", () => {
    while (held.length && !isBusy()) {
      const event = held.shift();
      if (!press(event)) type(event);
    }
  });
  document.addEventListener("click", endRun);
  // What was typed ahead was meant for a change that went through.
  document.addEventListener("refused", () => (held.length = 0));
  const line = ([keys, text]) =>
    html(
      "p",
      {},
      html(
        "span",
        {},
        keys.map((name) => html("kbd", {}, name)),
      ),
      text,
    );
  const part = ([title, commands]) => html("div", {}, html("h3", {}, title), commands.map(line));
  fill(byId("keys"), Object.entries(COMMANDS).map(part));
}
