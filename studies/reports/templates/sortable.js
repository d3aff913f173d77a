// A click on a heading of a sortable table sorts it, and a second click turns it round. Empty cells go last.
for (const table of document.querySelectorAll("table.sortable")) {
  const headings = [...table.tHead.rows[0].cells];
  headings.forEach((heading, column) => {
    const button = document.createElement("button");
    button.type = "button";
    button.append(...heading.childNodes);
    heading.append(button);
    heading.addEventListener("click", () => {
      const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      headings.forEach((other) => other.removeAttribute("aria-sort"));
      heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      const value = (row) => row.cells[column].dataset.value ?? row.cells[column].textContent.trim();
      const order = (a, b) => {
        if (a === "" || b === "") return (a === "") - (b === "");
        return sign * (isNaN(a - b) ? a.localeCompare(b, document.documentElement.lang, { numeric: true }) : a - b);
      };
      const body = table.tBodies[0];
      for (const row of [...body.rows].sort((a, b) => order(value(a), value(b)))) body.append(row);
    });
  });
}
