// Search as you type, on the settings pages that have a list.

import { all, element, setText } from "./dom.js";

/** @param {string} text */
function searchable(text) {
  return text
    .normalize("NFD")
    .replace(/[\p{M}().'’-]/gu, "")
    .toLowerCase();
}

/** @param {HTMLInputElement} box */
function searchWith(box) {
  const rows = all("tr[data-words]").map((row) => ({ row, text: searchable(row.dataset.words ?? "") }));
  const filter = () => {
    const words = searchable(box.value).split(/\s+/).filter(Boolean);
    for (const { row, text } of rows) row.hidden = !words.every((word) => text.includes(word));
    for (const group of all(".admin tbody")) group.hidden = !group.querySelector("tr[data-words]:not([hidden])");
    const found = rows.filter(({ row }) => !row.hidden).length;
    setText(element("admin-matches", HTMLElement), words.length ? `${found} found` : "");
  };
  box.addEventListener("input", filter);
  if (box.value) filter();
}

const box = document.getElementById("admin-search");
if (box instanceof HTMLInputElement) searchWith(box);
