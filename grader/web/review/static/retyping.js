// Typing an answer in, with its verdict as one types.

import { action, badge, rendered } from "./controls.js";
import { fill, html } from "./dom.js";
import { field } from "./fields.js";
import { answerChanges } from "./scoring.js";
import { call } from "./server.js";
import { redraw, shown, state } from "./state.js";

const PAUSE = 200;

function verdictOf(trial) {
  const points =
    trial.automatic === null
      ? null
      : `${shown(trial.automatic)} / ${shown(trial.points - trial.hand_points)}`;
  const standing =
    trial.automatic === null && !trial.is_manual
      ? { ...trial.standing, words: "cannot be graded yet" }
      : trial.standing;
  return [
    html("p", {}, badge(standing), " ", points && html("b", {}, points)),
    rendered(trial.html, { class: "reading" }),
  ];
}

export function retyping(row) {
  const verdict = html("div", { id: "trial", "aria-live": "polite" });
  let timer;
  async function tryOut(text) {
    const trial = text.trim() && (await call("trial", { ...row.whom, text }).catch(() => null));
    if (box.value === text) fill(verdict, trial ? verdictOf(trial) : []);
  }
  const box = field(row, "answer", {
    tag: "textarea",
    class: "answer",
    rows: 6,
    spellcheck: "false",
    "aria-label": `The answer to ${row.problem}`,
    placeholder: "A regex, a table, or edges such as p -a-> q",
    value: row.values.answer ?? row.text,
    deliberate: true,
    changes: (text) => answerChanges(row, text),
    typed: (text) => {
      clearTimeout(timer);
      timer = setTimeout(tryOut, PAUSE, text);
    },
    then: () => {
      state.editing = null;
      redraw();
    },
  });
  tryOut(box.value);
  const cancel = () => {
    box.keys.cancel();
    state.editing = null;
  };
  const buttons = [
    action("Grade this text", "Ctrl+Enter", box.keys.submit, { class: "primary" }),
    action("Cancel", "Esc", cancel),
  ];
  const advice =
    "answer" in row.values && html("p", { class: "soft" }, "Empty the box to go back to what was handed in.");
  return html("div", { class: "form" }, box, html("div", { class: "line" }, buttons), advice, verdict);
}
