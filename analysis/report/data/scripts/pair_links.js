// Makes each cell of a league's cross-table a link to its pair. Written in the file, the links would repeat each name
// hundreds of times.

for (const table of document.querySelectorAll("table.of-pairs")) {
  for (const cell of table.querySelectorAll("tbody td:not(.empty)")) {
    const [player, opponent] = [cell.parentNode.cells[0], table.rows[0].cells[cell.cellIndex]].map((th) => th.textContent);
    const link = element("a", "", ...cell.childNodes);
    link.href = addressOf({ player, opponent });
    cell.append(link);
  }
}
