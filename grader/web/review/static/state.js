// What the page knows. The server's file is the truth; this is only what was last heard of it.

const SETTINGS = "kleene-review";

function storedSettings() {
  try {
    return JSON.parse(localStorage.getItem(SETTINGS)) ?? {};
  } catch {
    return {};
  }
}

export const state = {
  status: null,
  lists: null,
  subject: null, // a piece of the queue, a student, a group or a problem
  view: null,
  row: 0,
  file: null, // the label of the original in sight, or null for the answer as it was read
  editing: null, // "answer", "item", "file" or an item's index
  tab: "queue",
  lost: false,
  settings: { byStudent: false, hideNames: false, ...storedSettings() },
};

export function toggleSetting(name) {
  state.settings[name] = !state.settings[name];
  try {
    localStorage.setItem(SETTINGS, JSON.stringify(state.settings));
  } catch {
    // The setting then lasts as long as the page.
  }
}

export const activeRow = () => state.view?.rows[state.row];
export const activeItems = () => state.view?.items.of[activeRow()?.problem] ?? [];
export const activeFile = () => state.view?.files.find((file) => file.label === state.file);
export const studentNamed = (key) => state.lists.students.find((student) => student.key === key);
export const openTotals = () =>
  state.lists.students.filter(({ total, excused }) => total === null && !excused).length;

export const shown = (points) => (points === null || points === undefined ? "–" : `${+points.toFixed(2)}`);
export const signed = (points) => `${points < 0 ? "−" : "+"}${shown(Math.abs(points))}`;
export const counted = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;

/** Ask for the page to be drawn again. */
export const redraw = () => document.dispatchEvent(new Event("redraw"));
