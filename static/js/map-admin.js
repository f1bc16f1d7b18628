// The preview on the map's settings page.

import { all, element, setText } from "./dom.js";
import { Ground } from "./map-ground.js";

const ground = new Ground(element("map-canvas", HTMLElement));
ground.use(JSON.parse(element("map-preview", HTMLElement).dataset.ground ?? ""));
new ResizeObserver(() => {
  ground.map.invalidateSize();
  if (ground.state.extent) ground.map.fitBounds(ground.state.extent, { animate: false });
}).observe(ground.map.getContainer());

for (const form of all(".map-layer form[enctype]")) {
  form.addEventListener("submit", () => setText(element("map-progress", HTMLElement), "Loading the file. A large one can take a minute…"));
}
