// The console's map. It only displays: nothing on it acts on a call.

import * as L from "../third_party/leaflet/leaflet-src.esm.js";
import { all, element, setText } from "./dom.js";
import { Ground } from "./map-ground.js";
import { KEYS_HEIGHT, OtherCalls, pin, placeLabels } from "./map-pins.js";

/**
 * @typedef {{at: L.LatLngTuple, basis: string, radius?: number, outline?: L.LatLngTuple[], trail?: L.LatLngTuple[]}} Caller
 * @typedef {import("./map-pins.js").Spot} Spot
 * @typedef {{ground: import("./map-ground.js").GroundState, call: string, caller?: Caller, others?: Spot[]}} Scene
 */

const STREET_ZOOM = 16;
const TOWER_REACH_M = 3000;
const RECENT_FIXES = 3;

const frame = element("map-frame", HTMLElement);
const notes = element("map-notes", HTMLElement);
const spots = element("map-spots", HTMLElement);
const sizeKey = element("map-size", HTMLElement);
const allKey = element("map-all", HTMLElement);
const ground = new Ground(element("map-canvas", HTMLElement));
const { map } = ground;
const callerLayer = L.layerGroup().addTo(map);
const otherCalls = new OtherCalls(map);

/** @type {Scene} */
let scene = { ground: ground.state, call: "" };
let sceneText = "";
/** What the view follows. Once it is moved by hand it stays put, until another call or a key. */
let follows = "caller";
let sceneDue = false;
let fitting = false;

const isLarge = () => frame.classList.contains("large");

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

function drawOthers() {
  const throng = otherCalls.draw(scene.others ?? [], L.latLng(scene.caller?.at ?? map.getCenter()), isLarge());
  placeLabels(frame, map.getContainer(), throng);
  ground.repaint();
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
