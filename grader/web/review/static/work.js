// The middle pane: an original file, or the answer as it was read.

import { assigning } from "./assigning.js";
import { action, rendered, toggle } from "./controls.js";
import { byId, capital, fill, html } from "./dom.js";
import { fileName, masked } from "./names.js";
import { activeFile, activeRow, state } from "./state.js";

let inSight = null; // what the pane holds, so that a redraw keeps its scrolling
const turns = new Map(); // by a file's address

const address = (route, label, more = {}) =>
  `${route}?${new URLSearchParams({ student: state.subject.student ?? "", label, ...more })}`;

function choices() {
  const reading = activeRow()?.html?.trim() || !state.view.files.length ? [null] : [];
  return [...reading, ...state.view.files.map(({ label }) => label)];
}

export function nextFile(by) {
  const all = state.view ? choices() : [];
  if (all.length) state.file = all.at((all.indexOf(state.file) + by) % all.length);
}

export const scrollWork = (by) => byId("shown").scrollBy(0, by * 0.8 * byId("shown").clientHeight);
export const zoom = () => byId("shown").classList.toggle("zoomed");

export function turn() {
  const file = address("file", state.file);
  turns.set(file, ((turns.get(file) ?? 0) + 1) % 4);
}

function pageImage(label, number) {
  const src = address("page", label, { number, turns: turns.get(address("file", label)) ?? 0 });
  const image = html("img", { src, alt: `Page ${number + 1}`, loading: number ? "lazy" : null });
  image.addEventListener("error", () =>
    image.replaceWith(note(`Page ${number + 1} cannot be shown. Save the file to see it.`)),
  );
  return image;
}

const note = (text) => html("p", { class: "note" }, text);

function fileContent(label, file) {
  const drawing = file.drawing && `data:image/svg+xml,${encodeURIComponent(file.drawing)}`;
  const text = file.text && html("pre", { class: "text" }, file.text);
  const folded = (summary, content) => html("details", {}, html("summary", {}, summary), content);
  return [
    file.fault &&
      note(`${capital(file.fault.split(", not text")[0].replace(/\.$/, ""))}. Save it to open it elsewhere.`),
    file.diagram && html("figure", {}, rendered(file.diagram)),
    file.diagram && /^\s*</.test(file.text) ? folded("Its text", text) : text,
    file.pdf_text && folded("The PDF's text, to copy from", html("pre", { class: "text" }, file.pdf_text)),
    drawing && html("img", { src: drawing, alt: "The drawing" }),
    ...Array.from({ length: file.pages ?? 0 }, (_, number) => pageImage(label, number)),
    (file.more_pages || file.more_text) && note("The rest is not shown. Save the file to see it all."),
    !(file.fault || text || drawing || file.pages) && note("This file is empty."),
  ];
}

async function showFile(label, mark) {
  fill(byId("shown"), note("Opening…"));
  const file = await fetch(address("file", label))
    .then((reply) => reply.json())
    .catch(() => ({ fault: "it cannot be fetched" }));
  if (inSight === mark) masked(fill(byId("shown"), fileContent(label, file)));
}

function drawContent() {
  const row = activeRow();
  const isFile = state.file !== null;
  const mark = JSON.stringify([
    state.subject.student,
    state.settings.hideNames,
    isFile ? [state.file, turns.get(address("file", state.file))] : [row?.problem, row?.html],
  ]);
  if (mark === inSight) return;
  inSight = mark;
  byId("shown").scrollTo(0, 0);
  if (isFile && !activeFile()?.is_there)
    return fill(byId("shown"), note("This is not a file that can be shown."));
  if (isFile) return showFile(state.file, mark);
  const nothing = row?.whom.student ? `No answer to ${row.problem} was found.` : "";
  masked(
    fill(
      byId("shown"),
      row?.html?.trim() ? rendered(row.html, { class: "reading" }) : nothing && note(nothing),
    ),
  );
}

export function drawWork() {
  if (!state.view) {
    inSight = null;
    return [fill(byId("files")), fill(byId("shown"))];
  }
  const file = activeFile();
  const tab = (label) =>
    toggle(
      label === null ? "As it was read" : fileName(label),
      null,
      label === state.file,
      () => (state.file = label),
    );
  const tools = file && [
    assigning(file),
    action("Turn", "r", turn, { class: "quiet for-pictures" }),
    action("Zoom", "z", zoom, { class: "quiet for-pictures" }),
    file.is_there && html("a", { href: address("download", file.label), download: "" }, "Save a copy"),
  ];
  fill(
    byId("files"),
    state.view.files.length > 0 && html("div", { class: "line tabs" }, choices().map(tab)),
    file?.reasons.map((reason) => masked(html("p", { class: "soft" }, reason))),
    tools && html("div", { class: "line" }, tools.flat()),
  );
  drawContent();
}
