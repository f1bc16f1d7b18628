// The map under the calls: the county's layers, fetched for what is in view, over any tiles.

import * as L from "../third_party/leaflet/leaflet-src.esm.js";
import { setText } from "./dom.js";
import { Painting } from "./map-paint.js";

/** @typedef {{revision: number, extent?: L.LatLngTuple[], tiles?: number, credit?: string, units?: string}} GroundState */

const MAX_ZOOM = 19;
const MARGIN = 200;
const MAX_SIDE = 4096;
const RETRY_MS = 3000;

// Leaflet's own tile layer cancels a tile with a data: address, which the content security policy forbids.
class Tiles extends L.GridLayer {
  /**
   * @param {L.Coords} place
   * @param {L.DoneCallback} done
   */
  createTile({ z, x, y }, done) {
    const tile = Object.assign(new Image(), { alt: "", src: `/api/v1/map/tiles/${z}/${x}/${y}` });
    tile.onload = () => done(undefined, tile);
    tile.onerror = () => done(new Error("no tile"), tile);
    return tile;
  }
}

export class Ground {
  /** @type {GroundState} */
  state = { revision: -1 };
  /** @type {{painting: Painting, area: L.Bounds, thinned: boolean} | undefined} */
  #loaded;
  /** @type {AbortController | undefined} */
  #request;
  /** @type {L.Control | undefined} */
  #scale;
  #failed = false;
  #frame = 0;
  #tiles = new Tiles();
  #canvas = document.createElement("canvas");
  #remark = L.DomUtil.create("p", "map-remark");

  /** @param {HTMLElement} container */
  constructor(container) {
    const still = { zoomAnimation: false, fadeAnimation: false, inertia: false, trackResize: false };
    this.map = L.map(container, { ...still, attributionControl: false, minZoom: 3, maxZoom: MAX_ZOOM }).setView([39, -96], 3);
    this.map.createPane("ground").append(this.#canvas);
    container.append(this.#remark);
    this.map.on("move", () => this.repaint()).on("moveend", () => this.#fetch());
    new MutationObserver(() => this.repaint()).observe(document.documentElement, { attributeFilter: ["data-theme"] });
    document.fonts.ready.then(() => this.repaint());
  }

  /** @param {GroundState} state */
  use(state) {
    if (JSON.stringify(state) === JSON.stringify(this.state)) return;
    if (state.tiles !== this.state.tiles) this.#tiles.remove();
    if (state.tiles) this.#tiles.addTo(this.map);
    const metric = state.units === "meters";
    this.#scale?.remove();
    this.#scale = L.control.scale({ position: "bottomright", metric, imperial: !metric, maxWidth: 70 }).addTo(this.map);
    this.state = state;
    this.#loaded = undefined;
    this.#fetch();
  }

  repaint() {
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      this.#paint();
    });
  }

  async #fetch() {
    this.#request?.abort();
    this.repaint();
    const [zoom, sight] = [this.map.getZoom(), this.map.getPixelBounds()];
    if (!this.state.extent || (this.#loaded?.painting.zoom === zoom && this.#loaded.area.contains(sight))) return;
    const corner = sight.getTopLeft().subtract([MARGIN, MARGIN]).round();
    const [width, height] = [sight.getSize().x, sight.getSize().y].map((side) => Math.min(MAX_SIDE, Math.round(side) + 2 * MARGIN));
    this.#request = new AbortController();
    const { signal } = this.#request;
    try {
      const reply = await fetch(`/api/v1/map/view?zoom=${zoom}&x=${corner.x}&y=${corner.y}&width=${width}&height=${height}`, { signal });
      if (!reply.ok) throw new Error(reply.statusText);
      const view = await reply.json();
      this.#loaded = { painting: new Painting(view, zoom), area: L.bounds(corner, corner.add([width, height])), thinned: view.thinned };
      this.#failed = false;
    } catch {
      if (signal.aborted) return;
      this.#failed = true;
      setTimeout(() => signal.aborted || this.#fetch(), RETRY_MS);
    }
    this.repaint();
  }

  #words() {
    if (!this.state.extent && !this.state.tiles) return "No map is loaded. An admin can add one.";
    if (this.#failed) return "The roads could not be loaded";
    return this.#loaded?.thinned ? "Zoom in for more roads" : (this.state.credit ?? "");
  }

  #paint() {
    setText(this.#remark, this.#words());
    const [size, canvas, container] = [this.map.getSize(), this.#canvas, this.map.getContainer()];
    Object.assign(canvas, { width: size.x * devicePixelRatio, height: size.y * devicePixelRatio });
    Object.assign(canvas.style, { width: `${size.x}px`, height: `${size.y}px` });
    L.DomUtil.setPosition(canvas, this.map.containerPointToLayerPoint([0, 0]));
    const pen = canvas.getContext("2d");
    if (!pen || !this.#loaded) return;

    // Until the new zoom's view arrives, the last one is stretched to fit.
    const { painting, area } = this.#loaded;
    const scale = 2 ** (this.map.getZoom() - painting.zoom);
    if (scale > 4) return;
    const { x, y } = this.map.getPixelBounds().getTopLeft().divideBy(scale).subtract(area.getTopLeft());
    const frame = container.getBoundingClientRect();
    /** @param {DOMRect} box */
    const inView = (box) => ({
      left: x + (box.left - frame.left) / scale,
      right: x + (box.right - frame.left) / scale,
      top: y + (box.top - frame.top) / scale,
      bottom: y + (box.bottom - frame.top) / scale,
    });
    const covers = [...document.querySelectorAll(".map-pin, .map-pin b, .map-earlier, .map-keys, .map-remark, .leaflet-control")];
    pen.scale(scale * devicePixelRatio, scale * devicePixelRatio);
    pen.translate(-x, -y);
    painting.draw(
      pen,
      inView(frame),
      covers.map((cover) => inView(cover.getBoundingClientRect())),
    );
  }
}
