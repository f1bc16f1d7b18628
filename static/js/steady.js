// Holds a list still while the pointer is over it, so that a click lands on the call that it was aimed at.

import { all, element } from "./dom.js";
import { arrangeRows } from "./panels.js";

/** A pointer that has lain still this long is parked, and must not keep new calls out of sight. */
const PARKED_MS = 5000;

const column = element("queues", HTMLElement);
/** @type {HTMLElement | undefined} */
let held;
let parkedTimer = 0;

function letGo() {
  if (!held) return;
  held.classList.remove("steady");
  for (const list of all(".list", held)) arrangeRows(list);
  for (const card of all(":scope > *", column)) card.style.flex = "";
  held = undefined;
}

/** @param {HTMLElement} card */
function hold(card) {
  const cards = all(":scope > *", column);
  // A list of calls may still grow downward. What lies at the column's foot would move if anything did.
  const fixed = card.matches(".calls") ? cards.slice(0, cards.indexOf(card)) : cards;
  const heights = fixed.map((each) => each.getBoundingClientRect().height);
  for (const [index, each] of fixed.entries()) each.style.flex = `0 0 ${heights[index]}px`;
  card.classList.add("steady");
  held = card;
}

column.addEventListener("pointermove", ({ target }) => {
  const card = all(":scope > .card", column).find((each) => target instanceof Node && each.querySelector(".list")?.contains(target));
  if (card !== held) letGo();
  if (card && !held) hold(card);
  clearTimeout(parkedTimer);
  parkedTimer = setTimeout(letGo, PARKED_MS);
});
column.addEventListener("pointerleave", letGo);
addEventListener("resize", letGo);
