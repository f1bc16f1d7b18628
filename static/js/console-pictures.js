// Shows a caller's picture when it is asked for. In the conversation it stays blurred.

import { all, element, setText } from "./dom.js";

const root = element("console", HTMLElement);
const cues = element("cues", HTMLElement).dataset;
const sheet = element("picture", HTMLElement);
const title = element("picture-title", HTMLElement);
const image = all("img", sheet)[0];
let place = 0;
let call = cues.shown;
/** @type {(path: string) => string} */
let addressOf = (path) => path;

/** @param {(path: string) => string} address  where the active server has a path */
export function fetchPicturesFrom(address) {
  addressOf = address;
}

const pictures = () => all("#text-log [data-picture]");

/** @param {number} index */
function show(index) {
  const list = pictures();
  place = (index + list.length) % list.length;
  setText(title, `Picture ${place + 1} of ${list.length}`);
  image.setAttribute("src", addressOf(list[place].dataset.picture ?? ""));
  sheet.showPopover();
}

root.addEventListener("click", ({ target }) => {
  const button = target instanceof Element && target.closest("[data-picture], #picture-key");
  if (!(button instanceof HTMLElement)) return;
  if (button.dataset.picture) show(pictures().indexOf(button));
  else show(sheet.matches(":popover-open") ? place - 1 : -1);
});

image.addEventListener("error", () => setText(title, "This picture is damaged, or is not on this server"));

// The next picture must not open on the one before.
sheet.addEventListener("beforetoggle", (event) => event.newState === "closed" && image.removeAttribute("src"));

root.addEventListener("panels-shown", () => {
  if (cues.shown !== call) sheet.hidePopover();
  call = cues.shown;
});
