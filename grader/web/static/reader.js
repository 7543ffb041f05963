// Has the server read the open answer whenever it changes, with one request under way at a time.

import * as api from "./api.js";

const PAUSE_MS = 160;
const RETRY_MS = 4000;

export class Reader {
  #timer = null;
  #busy = false;

  /** `wanted()` gives the open answer and the word to run on it. */
  constructor(wanted) {
    this.wanted = wanted;
  }

  /** Call it after any change; it asks only if the last reading is out of date. */
  refresh() {
    const [{ reading, text, inStep }, word] = this.wanted();
    const known = reading?.text === text && reading.word === word && (inStep || reading.error);
    if (known || this.#busy) return;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#read(), inStep ? 0 : PAUSE_MS);
  }

  async #read() {
    if (this.#busy) return;
    const [answer, word] = this.wanted();
    const { problem, text } = answer;
    this.#busy = true;
    const reading = await api.read(problem, text, word).catch((error) => {
      if (!error.lasting) this.#timer = setTimeout(() => this.#read(), RETRY_MS);
      return { error: { text: error.message } };
    });
    this.#busy = false;
    answer.takeReading(text, { ...reading, word });
  }
}
