import { byId } from "./dom.js";
import { contoursOf, drawPitch, heightsOf } from "./pitch.js";
import { clamp } from "./search.js";
import { freshPen, Strip } from "./strip.js";
import { drawTier, drawTimeAxis, visibleItems } from "./tiers.js";
/** @import { Spectrogram } from "./spectrogram.js" */
/** @import { Timeline } from "./timeline.js" */
/** @import { Waveform } from "./waveform.js" */

// Sizes in px.
const LEFT_MARGIN = 92;
const RIGHT_MARGIN = 24;
const WAVE_HEIGHT = 44;
const SPECTROGRAM_HEIGHT = 76;
const TIER_HEIGHT = 22;
const AXIS_HEIGHT = 26;
const OVERVIEW_HEIGHT = 24;
const STRIP_GAP = 2;
const MIN_PITCH_HEIGHT = 180;
const MAX_PITCH_HEIGHT = 420;
const ROOM_BELOW = 70; // for what follows the chart on the first screen
const RULED_WORD_ROOM = 20; // for each word, under which words are not ruled off

/** The canvases, and the marks that slide over them. */
export class Chart {
  canvas = byId("canvas", HTMLCanvasElement);
  overviewCanvas = byId("overview", HTMLCanvasElement);
  /** @type {Strip[]} */
  rows = [];

  /** The contours in view whose points can be moved. @type {Contour[]} */
  handles = [];

  /** @param {Recording} recording @param {Timeline} timeline @param {Waveform} [waveform] @param {Spectrogram} [spectrogram] */
  constructor(recording, timeline, waveform, spectrogram) {
    this.spectrogram = spectrogram;
    this.recording = recording;
    this.timeline = timeline;
    this.waveform = waveform;
    /** The whole of the chart, and of the overview, as last drawn. */
    this.area = this.overview = this.#strip(freshPen(this.canvas, 0), timeline.view, 0, 0);
    this.heights = heightsOf(this.area, recording);
  }

  /** @param {string} version */
  draw(version) {
    const { view, tiers } = this.timeline;
    const waveHeight = this.waveform ? WAVE_HEIGHT : 0;
    const signalHeight = waveHeight + (this.spectrogram ? SPECTROGRAM_HEIGHT + STRIP_GAP : 0);
    // The tier of marks is there from the start, so that the chart holds still under the first drag.
    const isShown = (/** @type {Tier} */ { name, level, starts }) => Boolean(level) || starts.length > 0 || name === "corrected";
    const others = signalHeight + tiers.filter(isShown).length * (TIER_HEIGHT + STRIP_GAP) + AXIS_HEIGHT + 2 * STRIP_GAP;
    const room = innerHeight - scrollY - this.canvas.getBoundingClientRect().top - ROOM_BELOW;
    const pitchHeight = Math.round(clamp(room - others, MIN_PITCH_HEIGHT, MAX_PITCH_HEIGHT));
    const pen = freshPen(this.canvas, others + pitchHeight);
    let top = 0;
    /** @param {number} height */
    const next = (height) => this.#strip(pen, view, (top += height + STRIP_GAP) - height - STRIP_GAP, height);

    this.area = this.#strip(pen, view, 0, others + pitchHeight - AXIS_HEIGHT);
    this.#ruleWords(this.#strip(pen, view, 0, signalHeight + pitchHeight + STRIP_GAP));
    const wave = next(waveHeight);
    this.waveform?.draw(wave, version);
    this.spectrogram?.draw(next(SPECTROGRAM_HEIGHT));
    const pitch = next(pitchHeight);
    const { tier, item = -1 } = this.timeline;
    this.heights = heightsOf(pitch, this.recording);
    this.handles = contoursOf(this.recording, version).filter(({ id }) => id !== "intsint");
    drawPitch(pitch, this.recording, version, this.handles.find(({ id }) => id === tiers[tier]?.level)?.points[item]);
    this.rows = tiers.map((own) => (isShown(own) ? next(TIER_HEIGHT) : this.#strip(pen, view, -1, 0)));
    this.rows.forEach((row, i) => row.height > 0 && drawTier(row, tiers[i], i === tier));
    drawTimeAxis(next(AXIS_HEIGHT));

    this.#mark("selection", this.area, this.timeline.selection);
    this.#mark("window", this.overview, view);
  }

  /** Draws the whole recording small, which needs doing only when the page changes size or colours. */
  drawOverview() {
    const whole = { start: 0, end: this.timeline.duration };
    const strip = (this.overview = this.#strip(freshPen(this.overviewCanvas, OVERVIEW_HEIGHT), whole, 0, OVERVIEW_HEIGHT));
    strip.caption("whole");
    strip.ink("band1");
    strip.pen.fillRect(strip.left, strip.top, strip.width, strip.height);
    this.waveform?.drawOutline(strip);
    strip.stroke("alert", 2, (this.recording.track?.jumps ?? []).map((time) => strip.upright(time, 6)));
  }

  /** @param {number | undefined} time */
  placeCursor(time) {
    this.#mark("cursor", this.area, time === undefined ? undefined : { start: time, end: time });
  }

  /** @param {CanvasRenderingContext2D} pen @param {Span} view @param {number} top @param {number} height */
  #strip(pen, view, top, height) {
    const right = Math.max(pen.canvas.clientWidth - RIGHT_MARGIN, LEFT_MARGIN + 1);
    return new Strip(pen, view, { left: LEFT_MARGIN, right, top, bottom: top + height });
  }

  /** @param {Strip} strip */
  #ruleWords(strip) {
    const words = this.timeline.tiers.find(({ name }) => name === "words");
    if (!words) return;
    const times = (visibleItems(strip, words, RULED_WORD_ROOM) ?? []).flatMap((i) => [words.starts[i], words.ends[i]]);
    strip.clipped(() => strip.stroke("rule", 1, times.map((time) => strip.upright(time))));
  }

  /** Lays an element over the part of a span that a strip shows.
   * @param {string} id @param {Strip} strip @param {Span | undefined} span */
  #mark(id, strip, span) {
    const mark = byId(id, HTMLElement);
    mark.hidden = !span || span.end < strip.view.start || span.start > strip.view.end;
    if (!span) return;
    const left = Math.max(strip.x(span.start), strip.left);
    const width = Math.min(strip.x(span.end), strip.right) - left;
    Object.assign(mark.style, { left: `${left}px`, width: `${width}px`, height: `${strip.height}px` });
  }
}
