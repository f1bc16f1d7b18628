// Draws a view from the server on a canvas.

import { joinByName, Lettering } from "./map-names.js";

/**
 * @typedef {{name?: string, rank?: number, area?: boolean, parts: number[][]}} Shape
 * @typedef {{water?: Shape[], zones?: Shape[], roads?: Shape[], houses?: Shape[], thinned?: boolean}} View
 * @typedef {import("./map-names.js").Rectangle} Rectangle
 */

const COLORS = ["land", "water", "water-name", "casing", "road", "main", "highway", "name", "house", "zone"];
const ROAD_COLORS = ["highway", "main", "road"];
const ROAD_WIDTHS = [1.7, 1.3, 1];

/** @param {Shape[]} shapes */
function outline(shapes) {
  const path = new Path2D();
  for (const part of shapes.flatMap((shape) => shape.parts)) {
    path.moveTo(part[0], part[1]);
    for (let i = 2; i < part.length; i += 2) path.lineTo(part[i], part[i + 1]);
  }
  return path;
}

/** A view, made ready to be drawn many times. */
export class Painting {
  /**
   * @param {View} view
   * @param {number} zoom
   */
  constructor({ water = [], zones = [], roads = [], houses = [] }, zoom) {
    this.zoom = zoom;
    this.lakes = water.filter((shape) => shape.area).map((shape) => outline([shape]));
    this.rivers = outline(water.filter((shape) => !shape.area));
    this.zones = outline(zones);
    this.roads = ROAD_WIDTHS.map((_, rank) => outline(roads.filter((road) => (road.rank ?? 0) === rank)));
    this.roadNames = joinByName(roads);
    this.waterNames = joinByName(water);
    this.houses = houses;
  }

  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Rectangle} sight the part of the view that is on the screen
   * @param {Rectangle[]} covered where no name may go
   */
  draw(pen, sight, covered) {
    const color = palette(pen.canvas);
    const width = Math.min(12, Math.max(0.8, 4.5 * 1.5 ** (this.zoom - 15)));
    /** @type {(path: Path2D, style: string, lineWidth: number) => void} */
    const stroke = (path, strokeStyle, lineWidth) => Object.assign(pen, { strokeStyle, lineWidth }).stroke(path);
    Object.assign(pen, { lineCap: "round", lineJoin: "round", textAlign: "center", textBaseline: "middle", fillStyle: color.water });
    for (const lake of this.lakes) pen.fill(lake, "evenodd");
    stroke(this.rivers, color.water, width);
    for (const [rank, path] of this.roads.entries()) stroke(path, color.casing, width * ROAD_WIDTHS[rank] + 1.5);
    for (const rank of [2, 1, 0]) stroke(this.roads[rank], color[ROAD_COLORS[rank]], width * ROAD_WIDTHS[rank]);
    pen.setLineDash([7, 6]);
    stroke(this.zones, color.zone, 1.5);
    pen.setLineDash([]);
    pen.fillStyle = color.house;
    for (const { parts } of this.houses) pen.fillRect(parts[0][0] - 2, parts[0][1] - 2, 4, 4);

    const lettering = new Lettering(pen, sight, covered);
    Object.assign(pen, { strokeStyle: color.land, lineWidth: 3.5, fillStyle: color.name, font: "600 11px Inter, sans-serif" });
    lettering.along(this.roadNames);
    Object.assign(pen, { fillStyle: color["water-name"], font: "italic 11px Inter, sans-serif" });
    lettering.along(this.waterNames);
    if (this.zoom < 17) return;
    Object.assign(pen, { fillStyle: color.name, font: "10px Inter, sans-serif" });
    for (const { name = "", parts } of this.houses) lettering.write(name, { x: parts[0][0], y: parts[0][1] - 9, angle: 0 });
  }
}

/**
 * Reads the theme's colors. Only a real property resolves light-dark().
 * @param {HTMLElement} element
 */
function palette(element) {
  return Object.fromEntries(
    COLORS.map((name) => {
      element.style.color = `var(--map-${name})`;
      return [name, getComputedStyle(element).color];
    }),
  );
}
