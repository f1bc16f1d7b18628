// The map's settings page, and the preview of a file.

import * as L from "../third_party/leaflet/leaflet-src.esm.js";
import { all, element, setText } from "./dom.js";
import { Ground } from "./map-ground.js";

const ground = new Ground(element("map-canvas", HTMLElement));
const { dataset } = element("map-preview", HTMLElement);
ground.use(JSON.parse(dataset.ground ?? ""));

/** @type {{extent: L.LatLngTuple[], points: L.LatLngTuple[]} | undefined} */
const file = dataset.file && JSON.parse(dataset.file);
if (file) {
  L.rectangle(file.extent, { className: "map-file", interactive: false, fillOpacity: 0.08 }).addTo(ground.map);
  for (const at of file.points)
    L.circleMarker(at, { className: "map-file", interactive: false, fillOpacity: 1, radius: 2 }).addTo(ground.map);
}
new ResizeObserver(() => {
  ground.map.invalidateSize();
  const extent = [...(ground.state.extent ?? []), ...(file ? file.extent : [])];
  if (extent.length > 0) ground.map.fitBounds(extent, { animate: false, maxZoom: 17, padding: file ? [12, 12] : [0, 0] });
}).observe(ground.map.getContainer());

// What is loaded is what the preview shows, so a change must be previewed first.
for (const form of all("#map-choices")) {
  form.addEventListener("input", () => {
    for (const button of all("#map-confirm")) button.toggleAttribute("disabled", true);
  });
}

for (const form of all(".map-layer form[enctype], .map-reading form")) {
  form.addEventListener("submit", () => setText(element("map-progress", HTMLElement), "Reading the file. A large one can take a minute…"));
}
