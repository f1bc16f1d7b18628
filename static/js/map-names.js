// Where the names of streets and rivers go: along their own lines, and nowhere else.

/**
 * @typedef {import("./map-paint.js").Shape} Shape
 * @typedef {{left: number, top: number, right: number, bottom: number}} Rectangle
 * @typedef {{x: number, y: number, angle: number}} Stand
 */

const MAX_NAMES = 60;
const NAME_SPACING = 260;
const LETTER_HEIGHT = 13;
/** How far, in pixels, a line may stray from under its name. */
const STRAY = 4;
const STEP = 6;
const EDGE = 6;

/** @type {Record<string, string>} */
const SHORT = Object.fromEntries(
  "NORTH N,SOUTH S,EAST E,WEST W,AVENUE Ave,BOULEVARD Blvd,CIRCLE Cir,COURT Ct,DRIVE Dr,HIGHWAY Hwy,LANE Ln,PARKWAY Pkwy,PLACE Pl,ROAD Rd,STREET St,TERRACE Ter,TRAIL Trl"
    .split(",")
    .map((pair) => pair.split(" ")),
);

/**
 * @param {Rectangle} a
 * @param {Rectangle} b
 */
export function overlap(a, b) {
  return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

/**
 * Shortens a street's type and its direction. In a name of two words the first is the name itself, as in North Street.
 * @param {string} name
 */
function shortened(name) {
  const words = name.split(" ");
  const may = (/** @type {number} */ index) => (index === 0 ? words.length > 2 : index === words.length - 1);
  return words.map((word, index) => (may(index) && SHORT[word.toUpperCase()]) || word).join(" ");
}

/**
 * Joins the pieces of each named line, since counties cut roads at every junction and a name needs more room.
 * @param {Shape[]} shapes
 */
export function joinByName(shapes) {
  /** @type {Map<string, number[][]>} */
  const pieces = new Map();
  for (const { name, area, parts } of shapes) {
    if (!name || area) continue;
    if (!pieces.has(name)) pieces.set(name, []);
    pieces.get(name)?.push(...parts);
  }
  return [...pieces].map(([name, parts]) => ({ name, parts: chain(parts) }));
}

/** @param {number[]} line */
function reversed(line) {
  return line.map((_, index) => line[line.length - 2 - index + 2 * (index % 2)]);
}

/**
 * Pieces need not run the same way.
 * @param {number[][]} parts
 */
function chain(parts) {
  const ends = (/** @type {number[]} */ part) => [part.slice(0, 2).join(), part.slice(-2).join()];
  /** @type {Map<string, number[][]>} */
  const meeting = new Map();
  for (const part of parts) for (const end of ends(part)) meeting.set(end, [...(meeting.get(end) ?? []), part]);
  const unused = new Set(parts);
  /** @param {number[]} line */
  const extended = (line) => {
    for (;;) {
      const end = ends(line)[1];
      const next = meeting.get(end)?.find((part) => unused.delete(part));
      if (!next) return line;
      for (const value of ends(next)[0] === end ? next : reversed(next)) line.push(value);
    }
  };
  return parts.flatMap((part) => (unused.delete(part) ? [extended(reversed(extended([...part])))] : []));
}

/**
 * Dots a line at even steps, in a run for each time that it comes into sight.
 * @param {number[]} line
 * @param {Rectangle} sight
 */
function runsOf(line, sight) {
  /** @type {number[][][]} */
  const runs = [[]];
  for (let i = 0, ahead = 0; i + 3 < line.length; i += 2) {
    const [x, y, dx, dy] = [line[i], line[i + 1], line[i + 2] - line[i], line[i + 3] - line[i + 1]];
    const length = Math.hypot(dx, dy);
    for (; ahead < length; ahead += STEP) {
      const [dotX, dotY] = [x + (dx * ahead) / length, y + (dy * ahead) / length];
      const inSight = dotX > sight.left + EDGE && dotX < sight.right - EDGE && dotY > sight.top + EDGE && dotY < sight.bottom - EDGE;
      if (inSight) runs[0].push([dotX, dotY]);
      else if (runs[0].length > 0) runs.unshift([]);
    }
    ahead -= length;
  }
  return runs;
}

/**
 * Finds where a run is straight enough to carry a name.
 * @param {number[][]} dots
 * @param {number} width
 * @returns {Stand[]}
 */
function standsOn(dots, width) {
  const reach = Math.ceil(width / STEP / 2);
  const stands = [];
  for (let i = reach; i + reach < dots.length; i++) {
    const [[ax, ay], [bx, by]] = [dots[i - reach], dots[i + reach]];
    const chord = Math.hypot(bx - ax, by - ay);
    if (chord < 0.95 * 2 * reach * STEP) continue;
    const offsets = dots.slice(i - reach, i + reach + 1).map(([x, y]) => ((bx - ax) * (y - ay) - (by - ay) * (x - ax)) / chord);
    const [least, most] = [Math.min(...offsets), Math.max(...offsets)];
    if (most - least > 2 * STRAY) continue;
    const aside = (most + least) / 2 / chord;
    stands.push({ x: (ax + bx) / 2 - (by - ay) * aside, y: (ay + by) / 2 + (bx - ax) * aside, angle: Math.atan((by - ay) / (bx - ax)) });
  }
  return stands;
}

/** Writes names so that none lies on another. */
export class Lettering {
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

  /**
   * A name that fits nowhere along its line, even shortened, is left out: written across it, it would name another street.
   * @param {{name: string, parts: number[][]}[]} lines
   */
  along(lines) {
    const { left, right, top, bottom } = this.sight;
    const offCenter = (/** @type {Stand} */ { x, y }) => Math.hypot(x - (left + right) / 2, y - (top + bottom) / 2);
    let count = 0;
    for (const { name, parts } of lines) {
      if (count >= MAX_NAMES) return;
      const runs = parts.flatMap((part) => runsOf(part, this.sight));
      /** @type {Stand[]} */
      const written = [];
      for (const text of new Set([name, shortened(name)])) {
        if (written.length > 0) break;
        const { width } = this.pen.measureText(text);
        for (const stand of runs.flatMap((run) => standsOn(run, width)).sort((a, b) => offCenter(a) - offCenter(b))) {
          const repeated = written.some((other) => Math.hypot(other.x - stand.x, other.y - stand.y) < NAME_SPACING);
          if (!repeated && this.write(text, stand, width)) written.push(stand);
        }
      }
      count += written.length;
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
