const grid = document.getElementById("grid");
const collator = new Intl.Collator(undefined, { numeric: true });
grid.tHead.addEventListener("click", (event) => {
  const header = event.target.closest("th");
  if (!header) return;
  const sign = header.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of header.parentNode.cells) other.removeAttribute("aria-sort");
  header.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const column = header.cellIndex;
  const order = (a, b) => column
    ? a.dataset.score - b.dataset.score || collator.compare(a.className, b.className)
    : collator.compare(a.textContent, b.textContent);
  const body = grid.tBodies[0];
  const rows = [...body.rows].sort((a, b) => sign * order(a.cells[column], b.cells[column]));
  body.replaceChildren();
  for (const row of rows) body.append(row);
});
