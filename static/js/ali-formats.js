// The ALI format editor. It keeps the marks; the server makes the format and draws the preview.

import { all, element, setText } from "./dom.js";
import { showPanels } from "./panels.js";

/** @typedef {{name: string, line: number, column: number, width: number, label: string}} Mark */

const form = element("format", HTMLFormElement);
const sample = element("sample", HTMLTextAreaElement);
const stored = element("marks", HTMLInputElement);
const table = element("marked", HTMLElement);
const hint = element("hint", HTMLElement);
const advice = hint.textContent ?? "";
const [STX, ETX] = [2, 3].map((code) => String.fromCharCode(code));

/** @type {Mark[]} */
let marks = JSON.parse(stored.value);
let previewing = new AbortController();

/**
 * Takes off the frame and header that a capture has around its record.
 * @param {string} text
 */
function unframe(text) {
  const [record] = text.split(ETX);
  const start = record.lastIndexOf(STX) + 1;
  const body = record.slice(start).replace(/^\s*\d{3,4} *(?=\n)/, "");
  return start > 0 && body === record.slice(start) ? body.replace(/^\d{3}/, "") : body;
}

/** @param {string} name */
function markSelection(name) {
  const selected = sample.value.slice(sample.selectionStart, sample.selectionEnd).replace(/\n$/, "");
  if (!selected || selected.includes("\n")) {
    setText(hint, "First select the value in the record, within one line.");
    return;
  }
  const above = sample.value.slice(0, sample.selectionStart).split("\n");
  const mark = { name, line: above.length - 1, column: [...above[above.length - 1]].length, width: [...selected].length, label: "" };
  const clear = (/** @type {Mark} */ other) =>
    other.line !== mark.line || other.column >= mark.column + mark.width || mark.column >= other.column + other.width;
  marks = [...marks.filter(clear), mark].sort((a, b) => a.line - b.line || a.column - b.column);
  setText(hint, advice);
  drawMarks();
  sample.focus({ preventScroll: true });
}

/** @param {Mark} mark */
function drawMark(mark) {
  const row = /** @type {HTMLElement} */ (element("mark-row", HTMLTemplateElement).content.children[0].cloneNode(true));
  const title = all("[data-field]").find(({ dataset }) => dataset.field === mark.name)?.textContent ?? mark.name;
  setText(row.children[0], title);
  for (const input of row.querySelectorAll("input")) {
    const part = /** @type {keyof Mark} */ (input.dataset.part);
    input.value = String(mark[part]);
    input.ariaLabel = `${title}: ${part}`;
    input.addEventListener("input", () => Object.assign(mark, { [part]: input.type === "number" ? Number(input.value) : input.value }));
  }
  const [remove] = all("button", row);
  remove.ariaLabel = `Remove ${title}`;
  remove.addEventListener("click", () => {
    marks = marks.filter((other) => other !== mark);
    drawMarks();
    sample.focus({ preventScroll: true });
  });
  return row;
}

function drawMarks() {
  table.replaceChildren(...marks.map(drawMark));
  preview();
}

async function preview() {
  const lines = sample.value.split("\n");
  marks.forEach(({ line, column, width }, index) => {
    setText(table.children[index].children[1], [...(lines[line] ?? "")].slice(column, column + width).join(""));
  });
  stored.value = JSON.stringify(marks);
  previewing.abort();
  previewing = new AbortController();
  const { signal } = previewing;
  const body = new URLSearchParams([...new FormData(form)].map(([name, value]) => [name, String(value)]));
  try {
    const reply = await fetch("/admin/ali-formats/preview", { method: "POST", body, signal, redirect: "error" });
    if (!reply.ok) throw new Error(reply.statusText);
    showPanels([await reply.text()]);
  } catch (error) {
    if (!signal.aborted) setText(element("preview", HTMLElement), `The preview could not be made. ${error}`);
  }
}

form.addEventListener("input", ({ target }) => {
  if (target instanceof HTMLTextAreaElement && unframe(target.value) !== target.value) target.value = unframe(target.value);
  preview();
});

for (const button of all("[data-field]")) button.addEventListener("click", () => markSelection(button.dataset.field ?? ""));
drawMarks();
