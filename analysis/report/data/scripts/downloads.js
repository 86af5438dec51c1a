// Saves a chart as SVG or CSV. Both files were made with the page, and are among its attachments.

const FILE_TYPES = { svg: "image/svg+xml", csv: "text/csv" };
const BYTE_ORDER_MARK = "\uFEFF"; // without it, Excel does not read a CSV file as UTF-8
const LONGEST_FILE_NAME = 80;

function fileNameOf(chart) {
  const titles = [chart.closest("section").querySelector("h2"), chart.querySelector("h3")];
  const words = titles.flatMap((title) => title?.textContent.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? []);
  return words.join("-").slice(0, LONGEST_FILE_NAME) || "chart";
}

document.addEventListener("click", async (event) => {
  const button = event.target.closest(".downloads button");
  if (!button) return;
  const { file, suffix } = button.dataset;
  const parts = [suffix === "csv" ? BYTE_ORDER_MARK : "", await attachment(file)];
  const link = element("a");
  link.href = URL.createObjectURL(new Blob(parts, { type: FILE_TYPES[suffix] }));
  link.download = `${fileNameOf(button.closest("figure"))}.${suffix}`;
  link.click();
});
