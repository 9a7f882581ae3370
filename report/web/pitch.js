import { clamp, contourAt, firstIndex } from "./search.js";
import { ORIGINAL } from "./sound.js";
/** @import { Strip } from "./strip.js" */

const MAX_DOTS = 6000;
const CURVE_STEP = 2; // px between the samples of a curve
const MARKER_ROOM = 10; // px for each point, under which points are not marked
const F0_TICK_SPACING = 34; // px, at least
const UNSURE = 0.5; // confidence under which a frame is drawn as doubtful

/** Returns a strip's logarithmic axis of f0. @param {Strip} strip @param {Recording} recording */
export function heightsOf(strip, { top, bottom }) {
  const scale = strip.height / Math.log(top / bottom);
  return {
    y: (/** @type {number} */ f0) => strip.bottom - scale * Math.log(f0 / bottom),
    f0: (/** @type {number} */ y) => bottom * Math.exp((strip.bottom - y) / scale),
    holds: (/** @type {number} */ y) => strip.top <= y && y <= strip.bottom,
  };
}

/** Returns the contour of one version or, for the original, both stylisations.
 * @param {Recording} recording @param {string} version */
export function contoursOf({ contours = [] }, version) {
  return contours.filter(({ id }) => version === id || (version === ORIGINAL && id !== "intsint"));
}

/** Draws f0 with the contours of a version.
 * @param {Strip} strip @param {Recording} recording @param {string} version @param {Point} [chosen] is ringed */
export function drawPitch(strip, recording, version, chosen) {
  const { track } = recording;
  const { y } = heightsOf(strip, recording);
  /** @param {Point} point */
  const place = ([time, f0]) => [strip.x(time), y(f0)];

  drawF0Axis(strip, recording, y);
  if (version !== "closecopy") drawRegister(strip, recording, y);
  strip.clipped(() => {
    if (track) drawFrames(strip, track, place);
    if (version === "closecopy") {
      const lines = (recording.declinations ?? []).filter(([from, to]) => to[0] > strip.view.start && from[0] < strip.view.end);
      strip.stroke("muted", 1.2, lines.map((line) => line.map(place)), [2, 4]);
    }
    if (chosen) strip.dots("halo", 11, [place(chosen)]);
    for (const contour of contoursOf(recording, version).reverse()) {
      drawContour(strip, contour, recording.speech ?? [], place, version === ORIGINAL ? 1.6 : 2.4);
    }
  });
}

/** @param {Strip} strip @param {Recording} recording @param {(f0: number) => number} y */
function drawF0Axis(strip, { top, bottom }, y) {
  /** @type {number[]} */
  const ticks = [];
  for (const step of [1000, 100, 50, 25, 10]) {
    for (let f0 = Math.ceil(bottom / step) * step; f0 < top; f0 += step) {
      const clear = Math.min(y(f0) - strip.top, strip.bottom - y(f0)) > 8;
      if (clear && ticks.every((other) => Math.abs(y(other) - y(f0)) >= F0_TICK_SPACING)) ticks.push(f0);
    }
    if (ticks.length >= 4) break;
  }
  strip.stroke("rule", 1, ticks.map((f0) => strip.level(y(f0))));
  for (const f0 of ticks) strip.caption(`${f0} Hz`, y(f0));
}

/** @param {Strip} strip @param {Recording} recording @param {(f0: number) => number} y */
function drawRegister(strip, { register = [] }, y) {
  strip.stroke("muted", 1, register.map(({ f0 }) => strip.level(y(f0))), [6, 6]);
  strip.pen.textAlign = "left";
  for (const { name, f0 } of register) strip.pen.fillText(name, strip.right + 6, y(f0));
}

/** @param {Strip} strip @param {Track} track @param {(point: Point) => number[]} place */
function drawFrames(strip, { start, step, f0, confidence, jumps = [] }, place) {
  /** @param {number} time */
  const frameAt = (time) => clamp(Math.round((time - start) / step), 0, f0.length - 1);
  const last = frameAt(strip.view.end);
  const stride = Math.ceil((last + 1 - frameAt(strip.view.start)) / MAX_DOTS);
  const sure = [];
  const unsure = [];
  // Counting from frame 0 keeps the same frames while the view slides.
  for (let frame = stride * Math.floor(frameAt(strip.view.start) / stride); frame <= last; frame += stride) {
    if (f0[frame] <= 0) continue;
    if (confidence && confidence[frame] < UNSURE) unsure.push(place([start + frame * step, f0[frame]]));
    else sure.push(place([start + frame * step, f0[frame]]));
  }
  const radius = clamp(strip.scale * step, 1.2, 2.8);
  strip.dots("frame", radius, sure);
  strip.dots("unsure", radius, unsure);
  strip.stroke("alert", 2, jumps.map((time) => strip.upright(time, 10)));
}

/** Draws a contour boldly where there is speech, and faintly between.
 * @param {Strip} strip @param {Contour} contour @param {Span[]} speech
 * @param {(point: Point) => number[]} place @param {number} width */
function drawContour(strip, contour, speech, place, width) {
  const { points, id } = contour;
  /** @param {number} start @param {number} end */
  const between = (start, end) =>
    points.slice(firstIndex(points.length, (i) => points[i][0] >= start), firstIndex(points.length, (i) => points[i][0] > end));
  const visible = between(strip.view.start, strip.view.end);
  if (points.length === 0 || visible.length > strip.width) return; // it would only hide the frames

  /** @param {Span} span */
  const trace = (span) => {
    const start = Math.max(span.start, strip.view.start, points[0][0]);
    const end = Math.min(span.end, strip.view.end, points[points.length - 1][0]);
    if (start >= end) return [];
    const times = [end, ...between(start, end).map(([time]) => time)];
    for (let time = start; time < end; time += CURVE_STEP / strip.scale) times.push(time);
    return times.sort((a, b) => a - b).map((time) => place([time, contourAt(contour, time)]));
  };
  strip.stroke(id, 0.5, [trace(strip.view)]);
  strip.stroke(id, width, speech.filter(({ start, end }) => end > strip.view.start && start < strip.view.end).map(trace));
  if (visible.length * MARKER_ROOM > strip.width) return;
  strip.dots(id, width + (contour.straight ? 1.2 : 2.6), visible.map(place));
  if (!contour.straight) strip.dots("paper", 2.6, visible.map(place));
}
