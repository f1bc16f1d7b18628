// The menu of what can be done with a colleague. The positions' rows are alike at every console, so this fits them to ours.

import { all, element, setText } from "./dom.js";

const root = element("console", HTMLElement);
const cues = element("cues", HTMLElement).dataset;
const menu = element("colleague", HTMLElement);
let chosenRow = "";

export function markOwnPosition() {
  document.getElementById(`position-${cues.position}`)?.toggleAttribute("disabled", true);
}

function fillMenu() {
  const { position: number, user, call: theirs } = document.getElementById(chosenRow)?.dataset ?? {};
  if (!user) return menu.hidePopover();
  const position = Number(number);
  const mine = cues.speaking;
  const withMine = mine && theirs !== mine && { call: mine, position };
  /** @type {Record<string, unknown>} */
  const orders = {
    conference: withMine,
    "hand-over": withMine,
    barge: theirs && theirs !== mine && { call: theirs },
    monitor: theirs && !mine && { call: theirs },
    follow: { position },
  };
  setText(all("h2", menu)[0], `Position ${number} · ${user}`);
  for (const line of all("[data-with]", menu)) {
    const order = orders[line.dataset.with ?? ""];
    line.toggleAttribute("disabled", !order);
    line.dataset.order = order ? JSON.stringify({ do: line.dataset.with, ...order }) : "";
  }
}

element("positions", HTMLElement).addEventListener("click", ({ target }) => {
  const row = target instanceof Element && target.closest("button.position");
  if (!row) return;
  chosenRow = row.id;
  fillMenu();
});

root.addEventListener("panels-shown", () => menu.matches(":popover-open") && fillMenu());
