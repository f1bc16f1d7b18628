// Draws a view from the server on a canvas.

/**
 * @typedef {{name?: string, rank?: number, area?: boolean, parts: number[][]}} Shape
 * @typedef {{water?: Shape[], zones?: Shape[], roads?: Shape[], houses?: Shape[], thinned?: boolean}} View
 * @typedef {{left: number, top: number, right: number, bottom: number}} Rectangle
 * @typedef {{x: number, y: number, angle: number}} Stand
 */

const COLOURS = ["land", "water", "water-name", "casing", "road", "main", "highway", "name", "house", "zone"];
const ROAD_COLOURS = ["highway", "main", "road"];
const ROAD_WIDTHS = [1.7, 1.3, 1];
const MAX_NAMES = 60;
const FEW_NAMES = 4;
const SMALL_MAP = 300;
const NAME_SPACING = 260;
const LETTER_HEIGHT = 13;

/**
 * @param {Rectangle} a
 * @param {Rectangle} b
 */
export function overlap(a, b) {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

/** @param {Shape[]} shapes */
function outline(shapes) {
  const path = new Path2D();
  for (const part of shapes.flatMap((shape) => shape.parts)) {
    path.moveTo(part[0], part[1]);
    for (let i = 2; i < part.length; i += 2) path.lineTo(part[i], part[i + 1]);
  }
  return path;
}

/**
 * Joins the pieces of each named line, since counties cut roads at every junction and a name needs more room.
 * @param {Shape[]} shapes
 */
function joinByName(shapes) {
  /** @type {Map<string, number[][]>} */
  const pieces = new Map();
  for (const { name, area, parts } of shapes) {
    if (!name || area) continue;
    if (!pieces.has(name)) pieces.set(name, []);
    pieces.get(name)?.push(...parts);
  }
  return [...pieces].map(([name, parts]) => ({ name, parts: chain(parts) }));
}

/** @param {number[][]} parts */
function chain(parts) {
  const byStart = new Map(parts.map((part) => [part.slice(0, 2).join(), part]));
  const ends = new Set(parts.map((part) => part.slice(-2).join()));
  const unused = new Set(parts);
  const lines = [];
  for (const first of [...parts.filter((part) => !ends.has(part.slice(0, 2).join())), ...parts]) {
    const line = [];
    /** @type {number[] | undefined} */
    let part = first;
    for (; part && unused.delete(part); part = byStart.get(part.slice(-2).join())) line.push(part);
    if (line.length > 0) lines.push(line.flat());
  }
  return lines;
}

/**
 * Finds where a line is in sight and straight enough to carry a name.
 * @param {number[]} line
 * @param {number} width
 * @param {Rectangle} sight
 * @returns {Stand[]}
 */
function standsOn(line, width, sight) {
  const step = 6;
  /** @type {number[][]} */
  const dots = [];
  for (let i = 0, ahead = 0; i + 3 < line.length; i += 2) {
    const [x, y, dx, dy] = [line[i], line[i + 1], line[i + 2] - line[i], line[i + 3] - line[i + 1]];
    const length = Math.hypot(dx, dy);
    for (; ahead < length; ahead += step) {
      const dot = [x + (dx * ahead) / length, y + (dy * ahead) / length];
      if (dot[0] > sight.left + 8 && dot[0] < sight.right - 8 && dot[1] > sight.top + 8 && dot[1] < sight.bottom - 8) dots.push(dot);
    }
    ahead -= length;
  }
  const reach = Math.ceil(width / step / 2);
  const stands = [];
  for (let i = reach; i + reach < dots.length; i += 2) {
    const [[ax, ay], [x, y], [bx, by]] = [dots[i - reach], dots[i], dots[i + reach]];
    const straight = Math.abs(Math.hypot(bx - ax, by - ay) / (2 * reach * step) - 1) < 0.03;
    if (straight && Math.hypot((ax + bx) / 2 - x, (ay + by) / 2 - y) < 5) stands.push({ x, y, angle: Math.atan((by - ay) / (bx - ax)) });
  }
  return stands;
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
    const colour = palette(pen.canvas);
    const width = Math.min(12, Math.max(0.8, 4.5 * 1.5 ** (this.zoom - 15)));
    /** @type {(path: Path2D, style: string, lineWidth: number) => void} */
    const stroke = (path, strokeStyle, lineWidth) => Object.assign(pen, { strokeStyle, lineWidth }).stroke(path);
    Object.assign(pen, { lineCap: "round", lineJoin: "round", textAlign: "center", textBaseline: "middle", fillStyle: colour.water });
    for (const lake of this.lakes) pen.fill(lake, "evenodd");
    stroke(this.rivers, colour.water, width);
    for (const [rank, path] of this.roads.entries()) stroke(path, colour.casing, width * ROAD_WIDTHS[rank] + 1.5);
    for (const rank of [2, 1, 0]) stroke(this.roads[rank], colour[ROAD_COLOURS[rank]], width * ROAD_WIDTHS[rank]);
    pen.setLineDash([7, 6]);
    stroke(this.zones, colour.zone, 1.5);
    pen.setLineDash([]);
    pen.fillStyle = colour.house;
    for (const { parts } of this.houses) pen.fillRect(parts[0][0] - 2, parts[0][1] - 2, 4, 4);

    const lettering = new Lettering(pen, sight, covered);
    Object.assign(pen, { strokeStyle: colour.land, lineWidth: 3.5, fillStyle: colour.name, font: "600 11px Inter, sans-serif" });
    lettering.along(this.roadNames);
    Object.assign(pen, { fillStyle: colour["water-name"], font: "italic 11px Inter, sans-serif" });
    lettering.along(this.waterNames);
    if (this.zoom < 17) return;
    Object.assign(pen, { fillStyle: colour.name, font: "10px Inter, sans-serif" });
    for (const { name = "", parts } of this.houses) lettering.write(name, { x: parts[0][0], y: parts[0][1] - 9, angle: 0 });
  }
}

/**
 * Reads the theme's colours. Only a real property resolves light-dark().
 * @param {HTMLElement} element
 */
function palette(element) {
  return Object.fromEntries(
    COLOURS.map((name) => {
      element.style.color = `var(--map-${name})`;
      return [name, getComputedStyle(element).color];
    }),
  );
}

/** Writes names so that none lies on another. */
class Lettering {
  /**
   * @param {CanvasRenderingContext2D} pen
   * @param {Rectangle} sight
   * @param {Rectangle[]} covered
   */
  constructor(pen, sight, covered) {
    this.pen = pen;
    this.sight = sight;
    this.taken = [...covered];
  }

  /** @param {{name: string, parts: number[][]}[]} lines */
  along(lines) {
    const { left, right, top, bottom } = this.sight;
    const offCentre = (/** @type {Stand} */ { x, y }) => Math.hypot(x - (left + right) / 2, y - (top + bottom) / 2);
    /** @type {(Stand & {name: string})[]} */
    const written = [];
    for (const { name, parts } of lines) {
      if (written.length >= MAX_NAMES) return;
      const { width } = this.pen.measureText(name);
      const stands = (/** @type {number} */ room) =>
        parts.flatMap((part) => standsOn(part, room, this.sight)).sort((a, b) => offCentre(a) - offCentre(b));
      // On a small map a name may not fit along its road, and is better across it than missing.
      const across = bottom - top < SMALL_MAP && written.length < FEW_NAMES ? stands(LETTER_HEIGHT) : [];
      const level = across.filter(({ x }) => x - width / 2 > left && x + width / 2 < right).map((stand) => ({ ...stand, angle: 0 }));
      for (const stand of [...stands(width), ...level]) {
        const repeated = written.some((other) => other.name === name && Math.hypot(other.x - stand.x, other.y - stand.y) < NAME_SPACING);
        if (!repeated && this.write(name, stand, width)) written.push({ ...stand, name });
      }
    }
  }

  /**
   * @param {string} text
   * @param {Stand} stand
   * @param {number} width
   */
  write(text, { x, y, angle }, width = this.pen.measureText(text).width) {
    const half = LETTER_HEIGHT / 2;
    const boxes = [];
    for (let along = half - width / 2; boxes.length === 0 || along < width / 2 + half; along += LETTER_HEIGHT) {
      const [middleX, middleY] = [x + along * Math.cos(angle), y + along * Math.sin(angle)];
      const box = { left: middleX - half, right: middleX + half, top: middleY - half, bottom: middleY + half };
      if (this.taken.some((other) => overlap(box, other))) return false;
      boxes.push(box);
    }
    this.taken.push(...boxes);
    this.pen.save();
    this.pen.translate(x, y);
    this.pen.rotate(angle);
    this.pen.strokeText(text, 0, 0);
    this.pen.fillText(text, 0, 0);
    this.pen.restore();
    return true;
  }
}
