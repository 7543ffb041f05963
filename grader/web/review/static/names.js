// Hiding names, so that grading is blind. It is against bias, and keeps no secret.

import { state, studentNamed } from "./state.js";

export function nameOf(key) {
  const student = studentNamed(key);
  if (!student) return "Nobody's";
  return state.settings.hideNames ? `Student ${student.number}` : student.name || key;
}

export function fileName(label) {
  if (!state.settings.hideNames) return label;
  const number = (state.view?.files ?? []).findIndex((file) => file.label === label) + 1;
  return `file${number ? ` ${number}` : ""}${label.match(/\.\w{1,5}$/)?.[0] ?? ""}`;
}

const escaped = (text) => text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");

/** Take the names of the students in sight, and of their files, out of the text below a node. */
export function masked(node) {
  if (!state.settings.hideNames || !state.view) return node;
  const { rows, files } = state.view;
  const labels = [...files.map((file) => file.label), ...rows.flatMap((row) => row.files ?? [])];
  const names = new Map(labels.map((label) => [label, fileName(label)]));
  const keys = new Map();
  for (const key of new Set([state.subject.student, ...rows.map((row) => row.student)])) {
    const student = studentNamed(key);
    for (const part of (student?.name || key || "").match(/\p{Lu}\p{L}+/gu) ?? []) names.set(part, "…");
    if (student?.name) names.set(student.name, nameOf(key));
    if (student) keys.set(key, nameOf(key));
  }
  const walker = document.createTreeWalker(node, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const text = walker.currentNode;
    // An id such as "abba" may as well be part of an answer.
    const isAnswer = text.parentElement.closest("pre, svg, .item, .prompt");
    const tells = new Map([...names, ...[...keys].filter(([key]) => !isAnswer || key.includes(" "))]);
    text.data = text.data.replace(/[\w.+-]+@[\w-]+(\.[\w-]+)+/g, "…@…");
    if (!tells.size) continue;
    const longestFirst = [...tells.keys()].sort((one, other) => other.length - one.length);
    const pattern = `(?<![\\p{L}\\p{N}])(?:${longestFirst.map(escaped).join("|")})(?![\\p{L}\\p{N}])`;
    text.data = text.data.replace(new RegExp(pattern, "gu"), (tell) => tells.get(tell));
  }
  return node;
}
