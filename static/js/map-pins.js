// The pins and labels on the console's map.

import * as L from "../third_party/leaflet/leaflet-src.esm.js";
import { all } from "./dom.js";
import { overlap } from "./map-names.js";

/** @typedef {{at: L.LatLngTuple, kind: string, label: string, call?: string}} Spot */

export const KEYS_HEIGHT = 30;
const MAX_POINTERS = 4;
const MAX_LABELS = 20;
const PIN_SIZE = 18;
const EDGE = 14;
const METERS_PER_MILE = 1609.344;

/**
 * @param {L.LatLngExpression} at
 * @param {string} kind
 * @param {string} label
 * @param {number} zIndexOffset
 */
export function pin(at, kind, label, zIndexOffset) {
  const html = document.createElement("span");
  html.append(document.createElement("i"));
  // The caller's word is a flag that stands on its point, so that it never hides a phone at the same place.
  const iconAnchor = L.point(kind === "reported" ? [1, 1.5 * PIN_SIZE] : [PIN_SIZE / 2, PIN_SIZE / 2]);
  if (label) html.append(Object.assign(document.createElement("b"), { textContent: label }));
  const icon = L.divIcon({ html, className: `map-pin ${kind}`, iconSize: [PIN_SIZE, PIN_SIZE], iconAnchor });
  return L.marker(at, { icon, zIndexOffset, interactive: false, keyboard: false });
}

/**
 * @param {number} meters
 * @param {string | undefined} units
 */
function far(meters, units) {
  return units === "meters" ? `${(meters / 1000).toFixed(1)} km` : `${(meters / METERS_PER_MILE).toFixed(1)} mi`;
}

export class OtherCalls {
  #map;
  #layer = L.layerGroup();

  /** @param {L.Map} map */
  constructor(map) {
    this.#map = map;
    this.#layer.addTo(map);
  }

  /**
   * Calls that are out of sight get an arrow at the edge, with their distance.
   * @param {Spot[]} spots
   * @param {L.LatLng} from  the caller, or the middle
   * @param {boolean} roomy
   * @param {string | undefined} units
   * @returns {L.Point[]} the calls that are drawn with no pin of their own
   */
  draw(spots, from, roomy, units) {
    this.#layer.clearLayers();
    const sight = L.bounds([0, 0], this.#map.getSize());
    const nearestFirst = spots.map((spot) => ({ ...spot, meters: from.distanceTo(spot.at) })).sort((a, b) => a.meters - b.meters);
    const covered = new Set();
    const throng = [];
    let pointers = 0;
    for (const { at, kind, label, meters } of nearestFirst) {
      const point = this.#map.latLngToContainerPoint(at);
      if (!sight.contains(point)) {
        const words = kind === "crowd" || roomy ? `${label} · ${far(meters, units)}` : "";
        if (++pointers <= MAX_POINTERS) this.#pointTo(point, kind, words);
      } else if (kind !== "lone") {
        pin(at, kind, label, 0).addTo(this.#layer);
      } else {
        // Of lone calls that would lie on one another, one pin is enough.
        const square = `${Math.round(point.x / PIN_SIZE)} ${Math.round(point.y / PIN_SIZE)}`;
        if (covered.has(square)) continue;
        if (covered.add(square).size > MAX_LABELS) throng.push(point);
        else pin(at, kind, label, 2000).addTo(this.#layer);
      }
    }
    if (throng.length > 0) this.#drawThrong(throng);
    return throng;
  }

  /**
   * @param {L.Point} point
   * @param {string} kind
   * @param {string} label
   */
  #pointTo(point, kind, label) {
    const size = this.#map.getSize();
    const inner = L.bounds([EDGE, KEYS_HEIGHT + EDGE], [size.x - EDGE, size.y - EDGE - 10]);
    const away = point.subtract(inner.getCenter());
    const reach = Math.min(inner.getSize().x / Math.abs(away.x), inner.getSize().y / Math.abs(away.y)) / 2;
    const at = this.#map.containerPointToLatLng(inner.getCenter().add(away.multiplyBy(reach)));
    const marker = pin(at, `${kind} beyond`, label, kind === "lone" ? 2000 : 0).addTo(this.#layer);
    marker.getElement()?.style.setProperty("--bearing", `${Math.atan2(away.y, away.x)}rad`);
  }

  /**
   * The lone calls that could get no label are one drawing, since a pin for each would hold up the console.
   * @param {L.Point[]} points
   */
  #drawThrong(points) {
    const html = document.createElement("span");
    const path = L.SVG.create("path");
    path.setAttribute("d", points.map(({ x, y }) => `M${x} ${y - 9}l9 9-9 9-9-9z`).join(""));
    html.appendChild(L.SVG.create("svg")).append(path);
    const icon = L.divIcon({ html, className: "map-throng", iconSize: [0, 0] });
    L.marker(this.#map.containerPointToLatLng([0, 0]), { icon, zIndexOffset: 1000, interactive: false, keyboard: false }).addTo(
      this.#layer,
    );
  }
}

/**
 * Puts each label on a side of its pin where it covers nothing, or hides it. The most telling choose first.
 * @param {HTMLElement} frame
 * @param {HTMLElement} container  the map's
 * @param {L.Point[]} throng  calls with no pin, which a label must not cover either
 */
export function placeLabels(frame, container, throng) {
  const labels = [".reported", ".own", ".crowd", ".lone:not(.beyond)", ".lone.beyond", ".tower:not(.own)"].flatMap((kind) =>
    all(`${kind} b`, frame),
  );
  for (const [index, label] of labels.entries()) label.hidden = index >= MAX_LABELS;
  const shown = labels.slice(0, MAX_LABELS);
  if (shown.length === 0) return;
  // All is measured first, since each measurement after a change lays the page out again.
  const choices = shown.map(placesFor);
  const sight = container.getBoundingClientRect();
  const taken = all(".map-pin, .map-keys, .leaflet-bar", frame).map((found) => found.getBoundingClientRect());
  for (const { x, y } of throng) taken.push(new DOMRect(sight.left + x - PIN_SIZE / 2, sight.top + y - PIN_SIZE / 2, PIN_SIZE, PIN_SIZE));
  const fits = (/** @type {DOMRect} */ box) =>
    box.left >= sight.left && box.right <= sight.right && box.bottom <= sight.bottom && !taken.some((other) => overlap(box, other));
  for (const [index, label] of shown.entries()) {
    const place = choices[index].find(({ box }) => fits(box));
    label.hidden = !place;
    if (!place) continue;
    Object.assign(label.style, { left: `${place.x}px`, top: `${place.y}px` });
    taken.push(place.box);
  }
}

/**
 * Where a label may go, from its pin's corner: to the right or left, and above or below from either edge.
 * @param {HTMLElement} label
 */
function placesFor(label) {
  const itsPin = label.closest(".map-pin") ?? label;
  const [{ left, top }, { width, height }] = [itsPin.getBoundingClientRect(), label.getBoundingClientRect()];
  const gap = itsPin.matches(".crowd:not(.beyond)") ? 9 : 4;
  const [after, above, flushRight] = [PIN_SIZE + gap, -height - gap, PIN_SIZE - width];
  const places = [
    [after, 0],
    [-width - gap, 0],
    [0, above],
    [0, after],
    [flushRight, above],
    [flushRight, after],
  ];
  return places.map(([x, y]) => ({ x, y, box: new DOMRect(left + x, top + y, width, height) }));
}
