// The map's place on the console: its size, and the point that a click picks.

import { all, element, setText } from "./dom.js";
import { frame, map, showSceneSoon } from "./map-calls.js";

const sizeKey = element("map-size", HTMLElement);

/** @param {boolean} large */
function enlarge(large) {
  frame.classList.toggle("large", large);
  setText(all("span", sizeKey)[0], large ? "Shrink" : "Enlarge");
}

sizeKey.addEventListener("click", () => enlarge(!frame.classList.contains("large")));
map.on("click", ({ latlng }) => {
  const { lat, lng } = latlng.wrap();
  frame.dispatchEvent(new CustomEvent("picked", { detail: { lat: Number(lat.toFixed(6)), lon: Number(lng.toFixed(6)) } }));
});
// Whatever the large map covers comes back as soon as it has the focus.
addEventListener("focusin", ({ target }) => {
  if (target instanceof Element && !frame.contains(target) && target.closest("#telephone, #notes")) enlarge(false);
});
element("console", HTMLElement).addEventListener("panels-shown", showSceneSoon);
