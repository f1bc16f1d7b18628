import uPlot from "../third_party/uplot/uPlot.esm.js";

const height = 190;
const font = "12px Inter, sans-serif";
// These colors stand out in both themes and on paper. The shapes differ too.
const ink = "#788596";
/** @type {uPlot.Series[]} */
const looks = [
  { stroke: "#3f87d9", fill: "#3f87d955", paths: uPlot.paths.bars?.({ size: [0.7, 48] }), points: { show: false } },
  { stroke: "#1f9d63", width: 2, points: { show: true, size: 6, fill: "#1f9d63" } },
  { stroke: "#e0525a", width: 2, dash: [6, 4], points: { show: true, size: 6 } },
];

/**
 * Draws some columns of the table that an element names.
 * @param {HTMLElement} holder
 */
function draw(holder) {
  const table = document.querySelector(`#${holder.dataset.table} table`);
  if (!(table instanceof HTMLTableElement)) return;
  const [headings, ...rows] = [...table.rows].map((row) => [...row.cells].map((cell) => cell.textContent?.trim() ?? ""));
  const columns = holder.dataset.columns?.split(",") ?? [];
  /** @param {number | null} index */
  const label = (index) => (index === null ? "" : (rows[index]?.[0] ?? ""));
  const axis = { stroke: () => getComputedStyle(holder).color, font, ticks: { show: false }, grid: { stroke: `${ink}44`, width: 1 } };
  const wholeSteps = [0, 1, 2, 3, 4, 5, 6].flatMap((power) => [1, 2, 5].map((step) => step * 10 ** power));
  const chart = new uPlot(
    {
      width: holder.clientWidth,
      height,
      padding: [8, 24, 0, 0],
      cursor: { y: false, drag: { x: false } },
      scales: { x: { time: false, range: [-0.6, rows.length - 0.4] }, y: { range: (_chart, _least, most) => [0, Math.max(1, most)] } },
      axes: [
        { ...axis, size: 26, space: 22 + 7 * label(0).length, incrs: wholeSteps, grid: { show: false }, values: (_, at) => at.map(label) },
        { ...axis, incrs: wholeSteps },
      ],
      series: [{ label: headings[0], value: (_, index) => label(index) }, ...columns.map((name, at) => ({ label: name, ...looks[at] }))],
    },
    [rows.map((_, index) => index), ...columns.map((name) => rows.map((row) => Number(row[headings.indexOf(name)])))],
    holder,
  );
  new ResizeObserver(() => chart.setSize({ width: holder.clientWidth, height })).observe(holder);
  new MutationObserver(() => chart.redraw()).observe(document.documentElement, { attributeFilter: ["data-theme"] });
}

// Paper is white, and a chart's labels are drawn in the theme's color.
const root = document.documentElement.dataset;
addEventListener("beforeprint", () => {
  const { theme } = root;
  root.theme = "light";
  addEventListener("afterprint", () => Object.assign(root, { theme }), { once: true });
});

document.querySelector("#print-report")?.addEventListener("click", () => window.print());
await document.fonts.ready;
for (const holder of document.querySelectorAll("div[data-table]")) draw(/** @type {HTMLElement} */ (holder));
