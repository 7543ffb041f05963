const collator = new Intl.Collator(undefined, { numeric: true });
function sortBy(header) {
  const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of header.parentNode.cells) other.removeAttribute("aria-sort");
  header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const column = header.cellIndex;
  const order = (a, b) => column
    ? a.dataset.score - b.dataset.score || collator.compare(a.className, b.className)
    : collator.compare(a.textContent, b.textContent);
  const body = header.closest("table").tBodies[0];
  const rows = [...body.rows].sort((a, b) => sign * order(a.cells[column], b.cells[column]));
  body.replaceChildren();
  for (const row of rows) body.append(row);
}

function copy(button) {
  const snippet = button.parentNode.querySelector("pre");
  getSelection().selectAllChildren(snippet);
  navigator.clipboard?.writeText(`\n${snippet.textContent}\n`).then(() => {
    button.textContent = "Copied";
  }, () => {});
}

document.addEventListener("click", ({ target }) => {
  if (target.matches("th button")) sortBy(target.parentNode);
  if (target.matches(".snippet button")) copy(target);
});

function reveal() {
  document.getElementById(location.hash.slice(1))?.closest("details")?.setAttribute("open", "");
}
addEventListener("hashchange", reveal);
reveal();

addEventListener("beforeprint", () => {
  const closed = document.querySelectorAll("details:not([open], .snippet)");
  for (const details of closed) details.open = true;
  addEventListener("afterprint", () => closed.forEach((d) => { d.open = false; }), { once: true });
});
