// The console's map. It only displays: nothing on it acts on a call.

import * as L from "../third_party/leaflet/leaflet-src.esm.js";
import { all, element, setText } from "./dom.js";
import { Ground } from "./map-ground.js";
import { overlap } from "./map-paint.js";

/**
 * @typedef {{at: L.LatLngTuple, basis: string, radius?: number, outline?: L.LatLngTuple[], trail?: L.LatLngTuple[]}} Caller
 * @typedef {{at: L.LatLngTuple, kind: string, label: string, call?: string}} Spot
 * @typedef {{ground: import("./map-ground.js").GroundState, call: string, caller?: Caller, others?: Spot[]}} Scene
 */

const STREET_ZOOM = 16;
const TOWER_REACH_M = 3000;
const RECENT_FIXES = 3;
const MAX_POINTERS = 4;
const MAX_LABELS = 20;
const LABEL_SIDES = ["right", "left", "above", "below", "above left", "below left"];
const PIN_SIZE = 18;
const EDGE = 14;
const KEYS_HEIGHT = 30;

const frame = element("map-frame", HTMLElement);
const notes = element("map-notes", HTMLElement);
const spots = element("map-spots", HTMLElement);
const sizeKey = element("map-size", HTMLElement);
const allKey = element("map-all", HTMLElement);
const ground = new Ground(element("map-canvas", HTMLElement));
const { map } = ground;
const callerLayer = L.layerGroup().addTo(map);
const othersLayer = L.layerGroup().addTo(map);

/** @type {Scene} */
let scene = { ground: ground.state, call: "" };
let sceneText = "";
/** What the view follows. Once it is moved by hand it stays put, until another call or a key. */
let follows = "caller";
let sceneDue = false;
let fitting = false;

const isLarge = () => frame.classList.contains("large");

/**
 * @param {L.LatLngExpression} at
 * @param {string} kind
 * @param {string} label
 * @param {number} zIndexOffset
 */
function pin(at, kind, label, zIndexOffset) {
  const html = document.createElement("span");
  html.append(document.createElement("i"));
  if (label) html.append(Object.assign(document.createElement("b"), { textContent: label }));
  const icon = L.divIcon({ html, className: `map-pin ${kind}`, iconSize: [PIN_SIZE, PIN_SIZE] });
  return L.marker(at, { icon, zIndexOffset, interactive: false, keyboard: false });
}

function drawCaller() {
  callerLayer.clearLayers();
  if (!scene.caller) return;
  const { at, basis, radius, outline, trail = [] } = scene.caller;
  const style = (/** @type {string} */ className) => ({ className, interactive: false });
  if (outline) L.polygon(outline, style(`map-uncertainty ${basis}`)).addTo(callerLayer);
  else if (radius) L.circle(at, { radius, ...style(`map-uncertainty ${basis}`) }).addTo(callerLayer);
  if (trail.length > 0) L.polyline([...trail, at], style("map-trail")).addTo(callerLayer);
  for (const fix of trail) L.circleMarker(fix, { radius: 3.5, ...style("map-earlier") }).addTo(callerLayer);
  pin(at, `own ${basis}`, basis === "tower" ? "Tower" : "", 3000).addTo(callerLayer);
}

/** Calls that are out of sight get an arrow at the edge, with their distance from the caller or the middle. */
function drawOthers() {
  othersLayer.clearLayers();
  const size = map.getSize();
  const sight = L.bounds([0, 0], size);
  const inner = L.bounds([EDGE, KEYS_HEIGHT + EDGE], [size.x - EDGE, size.y - EDGE - 10]);
  const from = L.latLng(scene.caller?.at ?? map.getCenter());
  let pointers = 0;
  const covered = new Set();
  for (const { at, kind, label } of (scene.others ?? []).toSorted((a, b) => from.distanceTo(a.at) - from.distanceTo(b.at))) {
    let point = map.latLngToContainerPoint(at);
    const beyond = !sight.contains(point);
    if (beyond && ++pointers > MAX_POINTERS) continue;
    // Of lone calls that would lie on one another, one pin is enough.
    const square = `${Math.round(point.x / PIN_SIZE)} ${Math.round(point.y / PIN_SIZE)}`;
    if (kind === "lone" && !beyond && covered.has(square)) continue;
    if (kind === "lone") covered.add(square);
    const away = point.subtract(inner.getCenter());
    if (beyond) {
      const reach = Math.min(inner.getSize().x / Math.abs(away.x), inner.getSize().y / Math.abs(away.y)) / 2;
      point = inner.getCenter().add(away.multiplyBy(reach));
    }
    const classes = beyond ? `${kind} beyond` : kind;
    const words = beyond ? `${label} · ${(from.distanceTo(at) / 1000).toFixed(1)} km` : label;
    const shown = beyond && kind !== "crowd" && !isLarge() ? "" : words; // the small map has no room for them all
    const marker = pin(beyond ? map.containerPointToLatLng(point) : at, classes, shown, kind === "lone" ? 2000 : 0).addTo(othersLayer);
    marker.getElement()?.style.setProperty("--bearing", `${Math.atan2(away.y, away.x)}rad`);
  }
  placeLabels();
  ground.repaint();
}

/** Puts each label on a side of its pin where it covers nothing, or hides it. The most telling choose first. */
function placeLabels() {
  const labels = [".own", ".crowd", ".lone:not(.beyond)", ".lone.beyond", ".tower:not(.own)"].flatMap((kind) => all(`${kind} b`, frame));
  for (const [index, label] of labels.entries()) label.hidden = index >= MAX_LABELS;
  const shown = labels.slice(0, MAX_LABELS);
  if (shown.length === 0) return;
  // All are measured together, since each measurement after a change lays the page out again.
  const boxes = LABEL_SIDES.map((side) => {
    for (const label of shown) label.className = side;
    return shown.map((label) => label.getBoundingClientRect());
  });
  const sight = map.getContainer().getBoundingClientRect();
  const taken = all(".map-pin, .map-keys, .leaflet-bar", frame).map((found) => found.getBoundingClientRect());
  const fits = (/** @type {DOMRect} */ box) =>
    box.left >= sight.left && box.right <= sight.right && box.bottom <= sight.bottom && !taken.some((other) => overlap(box, other));
  for (const [index, label] of shown.entries()) {
    const side = boxes.findIndex((onSide) => fits(onSide[index]));
    label.hidden = side < 0;
    if (label.hidden) continue;
    label.className = LABEL_SIDES[side];
    taken.push(boxes[side][index]);
  }
}

function wanted() {
  const { caller, others = [] } = scene;
  const bounds = L.latLngBounds([]);
  if (caller) {
    bounds.extend(L.latLng(caller.at).toBounds(2 * Math.max(caller.radius ?? 0, caller.basis === "tower" ? TOWER_REACH_M / 2 : 1)));
    for (const fix of caller.trail?.slice(-RECENT_FIXES) ?? []) bounds.extend(fix);
  }
  // A call that is not on the map gets the whole county, so that no other call's street is taken for its own.
  if (!caller && scene.call) for (const corner of scene.ground.extent ?? []) bounds.extend(corner);
  if (!caller || follows === "all") for (const { at } of others) bounds.extend(at);
  return bounds.isValid() ? bounds : L.latLngBounds(scene.ground.extent ?? []);
}

function fit() {
  fitting = true;
  map.invalidateSize({ animate: false });
  const bounds = wanted();
  if (follows !== "hand" && bounds.isValid()) {
    const maxZoom = isLarge() || scene.caller?.radius ? STREET_ZOOM : STREET_ZOOM - 1;
    map.fitBounds(bounds, { animate: false, maxZoom, paddingTopLeft: [16, KEYS_HEIGHT], paddingBottomRight: [16, 12] });
  }
  fitting = false;
  drawOthers();
}

/** @param {string} what */
function follow(what) {
  follows = what;
  setText(all("span", allKey)[0], what === "caller" ? "All calls" : "This call");
}

function showScene() {
  sceneDue = false;
  const text = `${notes.dataset.scene}${spots.dataset.spots}`;
  if (text === sceneText) return;
  sceneText = text;
  const before = scene.call;
  scene = JSON.parse(notes.dataset.scene ?? "");
  scene.others = JSON.parse(spots.dataset.spots ?? "").filter((/** @type {Spot} */ { call }) => call !== scene.call);
  if (scene.call !== before) follow("caller");
  ground.use(scene.ground);
  drawCaller();
  fit();
}

/** The number and the address are painted before the map is drawn, but never beside the last caller's pin. */
function showSceneSoon() {
  if (JSON.parse(notes.dataset.scene ?? "").call !== scene.call) {
    callerLayer.clearLayers();
    sceneText = "";
  }
  if (!sceneDue) requestAnimationFrame(() => setTimeout(showScene));
  sceneDue = true;
}

/** @param {boolean} large */
function enlarge(large) {
  frame.classList.toggle("large", large);
  setText(all("span", sizeKey)[0], large ? "Shrink" : "Enlarge");
}

map.on("movestart", () => fitting || follow("hand")).on("moveend", () => fitting || drawOthers());
sizeKey.addEventListener("click", () => enlarge(!isLarge()));
allKey.addEventListener("click", () => {
  follow(follows === "caller" ? "all" : "caller");
  fit();
});
// Whatever the large map covers comes back as soon as it has the focus.
frame.closest(".column")?.addEventListener("focusin", ({ target }) => {
  if (target instanceof Node && !frame.contains(target)) enlarge(false);
});
element("console", HTMLElement).addEventListener("panels-shown", showSceneSoon);
showScene();
new ResizeObserver(() => sceneDue || fit()).observe(map.getContainer());
