// Tables that a reader can sort by any column. Without scripts they stay as they were written.
import { Markup, markup } from "../markup.js";
import { htmlTable, type Table } from "../table.js";

export const sortableTable = (table: Table): Markup =>
  markup`<div class="sortable">${htmlTable(table)}</div>`;

/** Goes once in a page, after its last such table. Empty cells sort last in both directions. */
export const SORTING = new Markup(`<style>
.sortable .table { max-height: 32rem; overflow-y: auto; }
.sortable th, .sortable td { padding-inline: .35rem; }
.sortable th { position: sticky; top: 0; background: var(--paper); }
.sortable button { all: unset; cursor: pointer; text-decoration: underline dotted; }
.sortable button:focus-visible { outline: 2px solid var(--blue); }
th[aria-sort="ascending"] button::after { content: "\\a0\\25b2"; }
th[aria-sort="descending"] button::after { content: "\\a0\\25bc"; }
@media print { .sortable .table { max-height: none; overflow: visible; } .sortable th { position: static; } }
</style><script>
for (const heading of document.querySelectorAll(".sortable th")) {
  const table = heading.closest("table"), button = document.createElement("button");
  button.append(...heading.childNodes);
  heading.append(button);
  button.addEventListener("click", () => {
    const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
    table.querySelector("[aria-sort]")?.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const words = new Intl.Collator("en", { numeric: true });
    const compare = (a, b) => (Number.isFinite(a - b) ? a - b : words.compare(a, b));
    const rows = [...table.tBodies[0].rows].map((row) => [row.cells[heading.cellIndex].textContent, row]);
    rows.sort(([a], [b]) => (a === "-") - (b === "-") || sign * compare(a, b));
    table.tBodies[0].append(...rows.map(([, row]) => row));
  });
}
</script>`);
