// Keeps work in localStorage, one entry for each problem, so that two tabs lose nothing.

import { notify } from "./dom.js";

const FORMAT = 1;

const isMachine = (machine) =>
  machine.states.every((state) => typeof state.name === "string" && isFinite(state.x + state.y)) &&
  machine.edges.every(
    (edge) =>
      typeof edge.label === "string" &&
      [edge.from, edge.to].every((name) => machine.states.some((state) => state.name === name)),
  );

export class Store {
  #warned = false;
  #newer = new Set();

  constructor(title) {
    this.key = (problem) => `kleene-grader:${JSON.stringify([title, problem.id])}`;
  }

  /** What was saved, or as much of it as is sound. */
  load(problem) {
    let work = {};
    try {
      const { format, checked, ...saved } = JSON.parse(localStorage.getItem(this.key(problem)));
      if (format > FORMAT) {
        this.#newer.add(problem);
        this.#warn(`A newer version of this page saved ${problem.id}, so it is left untouched.`);
      } else if (typeof saved.text === "string") {
        work = { saved: { text: saved.text }, checked };
        if (isMachine(saved.machine)) work.saved = saved;
      }
    } catch {
      // Nothing was saved, or the browser forbids storage, which `save` reports.
    }
    return work;
  }

  save(answer) {
    if (this.#newer.has(answer.problem)) return;
    const key = this.key(answer.problem);
    const checked = answer.verdict?.text === answer.text;
    try {
      if (!answer.text) localStorage.removeItem(key);
      else localStorage.setItem(key, JSON.stringify({ format: FORMAT, checked, ...answer.now }));
    } catch {
      this.#warn("This browser is not keeping your work. Download it before you leave.");
    }
  }

  erase(problems) {
    for (const problem of problems) localStorage.removeItem(this.key(problem));
  }

  #warn(text) {
    if (!this.#warned) notify(text, { fault: true });
    this.#warned = true;
  }
}
