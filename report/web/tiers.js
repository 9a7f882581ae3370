import { firstIndex } from "./search.js";
import { clock } from "./text.js";
/** @import { Strip } from "./strip.js" */

const ITEM_ROOM = 3; // px for each item, under which items are not told apart
const MARK_WIDTH = 14; // px, at least, of the line under a doubtful label
const MARK_HEIGHT = 3; // px
const TIME_TICK_SPACING = 80; // px, at least
const TIME_STEPS = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 1800];

/** Returns the indexes of the items in view, or undefined if they are too many to draw.
 * @param {Strip} strip @param {Tier} tier @param {number} room px that each needs */
export function visibleItems({ view, width }, { starts, ends }, room = ITEM_ROOM) {
  const first = firstIndex(ends.length, (i) => ends[i] >= view.start);
  const count = firstIndex(starts.length, (i) => starts[i] > view.end) - first;
  return count * room > width ? undefined : Array.from({ length: count }, (_, i) => first + i);
}

/** @param {Strip} strip @param {Tier} tier @param {boolean} current says that the arrow keys move along it */
export function drawTier(strip, tier, current) {
  strip.caption(tier.name, strip.middle, current ? "accent" : "muted");
  const items = visibleItems(strip, tier);
  const { pen } = strip;
  pen.textAlign = "center";
  strip.clipped(() => {
    if (!items || tier.starts[0] === tier.ends[0]) {
      strip.ink("band1");
      pen.fillRect(strip.left, strip.top, strip.width, strip.height);
    }
    if (!items) {
      strip.ink("muted");
      pen.fillText("zoom in to read", strip.left + strip.width / 2, strip.middle);
      return;
    }
    drawIntervals(strip, tier, items.filter((i) => tier.ends[i] > tier.starts[i]));
    drawPoints(strip, tier, items.filter((i) => tier.ends[i] === tier.starts[i]));
    underlineDoubtful(strip, tier, items);
  });
}

/** @param {Strip} strip @param {Tier} tier @param {number[]} items */
function underlineDoubtful(strip, { starts, ends, doubtful = [] }, items) {
  strip.ink("alert");
  const first = firstIndex(doubtful.length, (k) => doubtful[k] >= items[0]);
  for (let k = first; doubtful[k] <= items[items.length - 1]; k++) {
    const [left, right] = [strip.x(starts[doubtful[k]]), strip.x(ends[doubtful[k]])];
    const width = Math.max(right - left - 2, MARK_WIDTH);
    strip.pen.fillRect((left + right - width) / 2, strip.top + strip.height - MARK_HEIGHT, width, MARK_HEIGHT);
  }
}

/** @param {Strip} strip @param {Tier} tier @param {number[]} items */
function drawIntervals(strip, { starts, ends, labels }, items) {
  for (const i of items) {
    const left = Math.max(strip.x(starts[i]), strip.left);
    const width = Math.min(strip.x(ends[i]), strip.right) - left;
    strip.ink(`band${i % 2}`);
    strip.pen.fillRect(left, strip.top, width, strip.height);
    // Narrow letters read better than a cut label.
    const room = width - 2;
    strip.ink("text");
    if (room > 4) strip.pen.fillText(strip.shorten(labels[i], 1.5 * room), left + width / 2, strip.middle + 1, room);
  }
}

/** @param {Strip} strip @param {Tier} tier @param {number[]} items */
function drawPoints(strip, { starts, labels }, items) {
  strip.stroke("muted", 1, items.map((i) => strip.upright(starts[i], 6)));
  strip.ink("text");
  let free = strip.left;
  for (const i of items) {
    const half = strip.pen.measureText(labels[i]).width / 2;
    const x = Math.min(Math.max(strip.x(starts[i]), free + half), strip.right - half);
    if (x - half < free - 0.5 || Math.abs(x - strip.x(starts[i])) > half + 2) continue;
    strip.pen.fillText(labels[i], x, strip.middle + 3);
    free = x + half + 3;
  }
}

/** @param {Strip} strip */
export function drawTimeAxis(strip) {
  const least = TIME_TICK_SPACING / strip.scale;
  const step = TIME_STEPS.find((candidate) => candidate >= least) ?? 3600 * Math.ceil(least / 3600);
  const places = Math.max(0, Math.ceil(-Math.log10(step) - 1e-9));
  const times = [];
  for (let n = Math.ceil(strip.view.start / step - 1e-9); n * step <= strip.view.end; n++) times.push(Math.abs(n) * step);
  strip.stroke("muted", 1, [strip.level(strip.top), ...times.map((time) => strip.upright(time, 5))]);
  strip.pen.textAlign = "center";
  for (const time of times) {
    const label = clock(time, places) + (time < 60 ? " s" : "");
    const fits = strip.x(time) + strip.pen.measureText(label).width / 2 < strip.pen.canvas.clientWidth;
    if (fits) strip.pen.fillText(label, strip.x(time), strip.top + 16);
  }
}
