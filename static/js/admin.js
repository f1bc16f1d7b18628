// What the settings pages do as you type: search a list, and warn of what a TTY cannot show.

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

for (const rows of all("[data-baudot]")) {
  rows.addEventListener("input", ({ target }) => {
    if (!(target instanceof HTMLInputElement)) return;
    const lacking = new Set([...target.value.toUpperCase()].filter((character) => !rows.dataset.baudot?.includes(character)));
    const warning = `Baudot lacks ${[...lacking].join(" ")} and sends the nearest thing that it has, if any.`;
    setText(element(`${target.id}-baudot`, HTMLElement), lacking.size ? warning : "");
  });
}
