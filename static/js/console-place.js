// Set location: searching the county's map for what the caller says, or clicking on it.

import { ask, inWords } from "./call-api.js";
import { all, element, setText } from "./dom.js";
import { goHome } from "./focus.js";
import { order } from "./orders.js";
import { tell } from "./remark.js";

/** @typedef {{kind: string, address: string, detail?: string, lat: number | null, lon: number | null}} Match */

const SEARCH_PAUSE_MS = 120;

const root = element("console", HTMLElement);
const cues = element("cues", HTMLElement).dataset;
const sheet = element("place", HTMLElement);
const box = element("place-text", HTMLInputElement);
const hint = element("place-hint", HTMLElement);
const matches = element("place-matches", HTMLElement);
const mapFrame = element("map-frame", HTMLElement);
let call = cues.shown;
let searchTimer = 0;

/** @param {object} where */
function locate(where) {
  if (!order({ do: "locate", call, ...where })) return;
  stop();
  goHome();
}

function stop() {
  sheet.hidePopover();
  mapFrame.classList.remove("picking");
}

/** @param {Match} match */
function matchButton({ kind, address, detail, lat, lon }) {
  const button = Object.assign(document.createElement("button"), { type: "button", onclick: () => locate({ address, lat, lon }) });
  button.append(address || `${lat}, ${lon}`, Object.assign(document.createElement("small"), { textContent: detail ?? kind }));
  return button;
}

async function search() {
  const typed = box.value.trim();
  /** @type {Match[]} */
  let found = [];
  let words = "It is marked as the caller's word. What ALI sent stays.";
  try {
    if (typed) found = await ask(`/api/v1/map/search?${new URLSearchParams({ q: typed, call: call ?? "" })}`);
    if (typed) words = found.length > 0 ? "Down arrow and Enter take a match." : "Nothing on our map matches. Enter keeps it as typed.";
  } catch (fault) {
    words = `${inWords(fault)} Enter keeps it as typed.`;
  }
  if (typed !== box.value.trim()) return;
  setText(hint, words);
  matches.replaceChildren(...found.map(matchButton));
}

box.addEventListener("input", () => {
  // A match for what was typed before must not be taken for one of this.
  matches.replaceChildren();
  clearTimeout(searchTimer);
  searchTimer = setTimeout(search, SEARCH_PAUSE_MS);
});
box.addEventListener("keydown", (event) => {
  if (event.key !== "ArrowDown") return;
  event.preventDefault();
  all("button", matches)[0]?.focus();
});
element("place-form", HTMLFormElement).addEventListener("submit", (event) => {
  event.preventDefault();
  locate({ address: box.value });
});
sheet.addEventListener("beforetoggle", ({ newState }) => {
  if (newState !== "open") return;
  box.value = "";
  search();
});

sheet.addEventListener("click", ({ target }) => {
  if (!(target instanceof Element && target.closest("#place-on-map"))) return;
  const wasPicking = mapFrame.classList.contains("picking");
  stop();
  mapFrame.classList.toggle("picking", !wasPicking);
  if (!wasPicking) tell("Click where the caller says it is. Esc cancels.");
});
mapFrame.addEventListener("picked", (event) => {
  if (event instanceof CustomEvent && mapFrame.classList.contains("picking")) locate(event.detail);
});
addEventListener("keydown", ({ key }) => key === "Escape" && mapFrame.classList.remove("picking"));

// A place begun for one caller must not be given to the next.
root.addEventListener("panels-shown", () => {
  if (cues.shown !== call) stop();
  call = cues.shown;
});
