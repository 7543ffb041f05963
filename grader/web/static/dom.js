// Building elements. Text always goes in as text nodes, so nothing typed can become markup.

export const byId = (id) => document.getElementById(id);

export function set(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value === null) node.removeAttribute(name);
    else node.setAttribute(name, value);
  }
  return node;
}

export function fill(node, ...children) {
  node.replaceChildren(...children.flat().filter(Boolean));
  return node;
}

export const html = (tag, attributes = {}, ...children) =>
  fill(set(document.createElement(tag), attributes), ...children);

export const svg = (tag, attributes = {}, ...children) =>
  fill(set(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes), ...children);

export const button = (label, click, attributes = {}) =>
  html("button", { type: "button", click, ...attributes }, label);

export const capital = (text) => (/^[a-z]{2}/.test(text) ? text[0].toUpperCase() + text.slice(1) : text);

let noticeTimer;

/** A passing message. A fault stays until it is dismissed, and null clears either. */
export function notify(text, { fault = false } = {}) {
  clearTimeout(noticeTimer);
  const close = () => fill(byId("notice"));
  if (text === null) return close();
  const dismiss = button("✕", close, { "aria-label": "Dismiss" });
  fill(byId("notice"), html("div", { class: fault ? "fault" : null }, html("span", {}, text), dismiss));
  if (!fault) noticeTimer = setTimeout(close, 7000);
}
