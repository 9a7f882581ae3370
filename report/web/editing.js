import { byId, element, onClick, setText } from "./dom.js";
import { Saver } from "./saving.js";
import { clamp, contourAt, firstIndex, nearestItem } from "./search.js";
/** @import { Chart } from "./chart.js" */
/** @import { Timeline } from "./timeline.js" */

const GRAB_REACH = 9; // px from a point within which the pointer takes hold of it
const LEAST_DRAG = 3; // px
const HEIGHT_STEP = 0.5; // semitones for a key
const TIME_STEP = 0.01; // s for a key, and the least between two points
const AUDITION = 0.7; // s played either side of an edit
const LEAP = 1.4; // ratio between two frames that parts their runs
const TONE_FAMILIES = [
  ["H*", "L+H*", "!H*", "L+!H*", "H+!H*", "L*", "L*+H", "L*+!H"],
  ["H-", "!H-", "L-"],
  ["H-H%", "H-L%", "!H-L%", "L-H%", "L-L%"],
];
const BREAK_INDICES = ["0", "1", "2", "3", "4"];

/** Turns keys and drags into edits. */
export class Editor {
  /** @param {Recording} recording @param {Editing} state @param {Timeline} timeline @param {Chart} chart
   * @param {{changed: () => void, saved: (contour: string | undefined, span: Span) => void}} page */
  constructor(recording, state, timeline, chart, page) {
    this.recording = recording;
    this.timeline = timeline;
    this.chart = chart;
    this.page = page;
    this.saver = new Saver(recording, state);
    this.saver.addEventListener("change", page.changed);
    document.body.classList.add("editing");
    onClick("undo", () => this.#step("undo"));
    onClick("redo", () => this.#step("redo"));
    this.#followPointer();
  }

  /** Returns what a key does, or nothing if it is not the editor's. @param {KeyboardEvent} event */
  action({ key, shiftKey, ctrlKey, metaKey }) {
    const letter = key.toLowerCase();
    if (ctrlKey || metaKey) {
      return letter === "z" || letter === "y" ? () => this.#step(letter === "y" || shiftKey ? "redo" : "undo") : undefined;
    }
    const level = this.timeline.item === undefined ? undefined : this.#tier?.level;
    /** @type {Record<string, (() => Edit | undefined) | false | undefined>} */
    const edits = {
      i: () => this.#addition(),
      insert: () => this.#addition(),
      delete: () => this.#change(() => ({ to: undefined })),
      backspace: () => this.#change(() => ({ to: undefined })),
      ",": () => this.#nudge(-TIME_STEP, 0),
      ".": () => this.#nudge(TIME_STEP, 0),
      arrowup: shiftKey && (() => this.#nudge(0, HEIGHT_STEP)),
      arrowdown: shiftKey && (() => this.#nudge(0, -HEIGHT_STEP)),
      x: () => this.#frames(0),
      o: () => this.#frames(shiftKey ? -1 : 1),
    };
    if (level === "momel" && /^[tmbhslud0]$/.test(letter)) {
      edits[letter] = () => this.#change(() => ({ level: "intsint", to: undefined, f0: undefined, label: key === "0" ? "" : key.toUpperCase() }));
    } else if (level === "breaks" && BREAK_INDICES.includes(key)) {
      edits[key] = () => this.#change(() => ({ label: key }));
    } else if (level === "tones" && /^[hl]$/.test(letter)) {
      edits[letter] = () => this.#change(({ label = "" }) => ({ label: nextTone(label, key.toUpperCase()) }));
    } else if (key === "Enter" && (level === "tones" || level === "breaks")) {
      return () => this.#typeLabel();
    } else if (letter === "v") {
      return () => this.#selectRun();
    }
    const edit = edits[letter];
    return edit ? () => this.#save(edit) : undefined;
  }

  get #tier() {
    return this.timeline.tiers.at(this.timeline.tier);
  }

  /** @param {string | undefined} level */
  #contour(level) {
    return this.recording.contours?.find(({ id }) => id === level);
  }

  /** @param {() => Edit | undefined} make is called when it is the edit's turn */
  #save(make) {
    this.saver.inTurn(async () => {
      const edit = make();
      if (edit) this.#show(await this.saver.send("edit", edit), false);
    });
  }

  /** @param {"undo" | "redo"} action */
  #step(action) {
    this.saver.inTurn(async () => {
      const { edits, undone } = this.saver.state;
      if (action === "undo" ? edits : undone) this.#show(await this.saver.send(action), action === "undo");
      else setText("status", `There is nothing to ${action}.`);
    });
  }

  /** Selects what an edit has changed, and lets it be heard. @param {Edit} edit @param {boolean} undone */
  #show({ level, from, to }, undone) {
    const time = (undone ? (from ?? to) : (to ?? from)) ?? 0;
    const tier = this.timeline.tiers.findIndex((own) => own.level === (level === "intsint" ? "momel" : level));
    if (level === "f0") {
      this.timeline.select(from ?? 0, to ?? 0);
      if (!this.timeline.holds(time)) this.timeline.centre(time);
    } else {
      this.timeline.selectItem(tier, nearestItem(this.timeline.tiers[tier], time).index);
    }
    const span = { start: Math.max(Math.min(from ?? time, time) - AUDITION, 0), end: Math.max(to ?? time, time) + AUDITION };
    this.page.saved(level === "f0" ? "momel" : this.#contour(level)?.id, span);
  }

  /** Returns an edit of the selected item. @param {(same: Edit) => Partial<Edit>} how it differs from what is there */
  #change(how) {
    const tier = this.#tier;
    const { item } = this.timeline;
    if (tier?.name === "IPO") return void setText("status", "A movement follows from its two points: press ↑ to go to the nearer one.");
    if (!tier?.level || item === undefined) return void setText("status", "First select a target, a point or a ToBI label.");
    const time = tier.starts[item];
    const f0 = this.#contour(tier.level)?.points[item][1];
    const same = { level: tier.level, from: time, to: time, f0, label: f0 ? undefined : tier.labels[item] };
    return { ...same, ...how(same) };
  }

  /** @param {number} seconds @param {number} semitones */
  #nudge(seconds, semitones) {
    const starts = this.#tier?.starts ?? [];
    if (semitones && ["tones", "breaks"].includes(this.#tier?.level ?? "")) return void setText("status", "H and L change a tone, and Enter any label.");
    const room = this.#room(starts, this.timeline.item ?? 0);
    return this.#change(({ to = 0, f0 }) => ({ to: room(to + seconds), f0: f0 && f0 * 2 ** (semitones / 12) }));
  }

  /** Returns the function that keeps an item between its neighbours. @param {number[]} times @param {number} index */
  #room(times, index) {
    const earliest = Math.min((times[index - 1] ?? -TIME_STEP) + TIME_STEP, times[index]);
    const latest = Math.max((times[index + 1] ?? this.timeline.duration + TIME_STEP) - TIME_STEP, times[index]);
    return (/** @type {number} */ time) => clamp(time, earliest, latest);
  }

  /** Adds to the current tier: half way to the next item, or else in the middle of the selection.
   * @returns {Edit | undefined} */
  #addition() {
    const tier = this.#tier;
    if (!tier?.level) return void setText("status", "First go to the tier of INTSINT, the close copy or ToBI.");
    const { item, focus, duration } = this.timeline;
    const to = item === undefined ? focus : (tier.starts[item] + Math.min(tier.starts[item + 1] ?? duration, tier.starts[item] + 0.5)) / 2;
    const contour = this.#contour(tier.level);
    if (!contour) return { level: tier.level, to, label: tier.level === "tones" ? "H*" : "1" };
    const { track, top, bottom } = this.recording;
    const voiced = track?.f0[Math.round((to - track.start) / track.step)];
    return { level: tier.level, to, f0: voiced || (contour.points.length > 0 ? contourAt(contour, to) : Math.sqrt(top * bottom)) };
  }

  /** @param {number} octaves @returns {Edit | undefined} */
  #frames(octaves) {
    const { selection } = this.timeline;
    if (!selection) return void setText("status", "First select some frames: drag across them, or press V.");
    return { level: "f0", from: selection.start, to: selection.end, octaves };
  }

  /** Selects the run of voiced frames at the selection or, if that is selected already, the next. A leap ends a run. */
  #selectRun() {
    if (!this.recording.track) return;
    const { start, step, f0 } = this.recording.track;
    const joins = (/** @type {number} */ i) => Math.max(f0[i], f0[i + 1]) < LEAP * Math.min(f0[i], f0[i + 1]);
    const { selection, focus, view } = this.timeline;
    for (let first = Math.max(Math.round(((selection ? focus : view.start) - start) / step), 0); first < f0.length; first++) {
      if (!f0[first]) continue;
      let last = first;
      while (joins(first - 1)) first--;
      while (joins(last)) last++;
      const [from, to] = [Math.max(start + (first - 0.5) * step, 0), start + (last + 0.5) * step];
      if (!selection || Math.abs(selection.start - from) > step / 4 || selection.end > to + step / 4) {
        this.timeline.select(from, to);
        if (!this.timeline.holds(to)) this.timeline.centre((from + to) / 2);
        return;
      }
      first = last;
    }
  }

  #typeLabel() {
    const same = this.#change(() => ({}));
    if (!same) return;
    const input = byId("label", HTMLInputElement);
    const symbols = same.level === "tones" ? TONE_FAMILIES.flat() : BREAK_INDICES;
    byId("symbols", HTMLElement).replaceChildren(...symbols.map((value) => element("option", { value })));
    const left = clamp(this.chart.area.x(same.from ?? 0) - 45, 0, this.chart.area.right - 90);
    Object.assign(input.style, { left: `${left}px`, top: `${this.chart.rows[this.timeline.tier].top - 4}px` });
    Object.assign(input, { value: same.label, hidden: false, onblur: () => (input.hidden = true) });
    input.onkeydown = (event) => {
      if (event.key !== "Enter" && event.key !== "Escape") return;
      const label = input.value.trim();
      event.stopPropagation();
      this.chart.canvas.focus({ preventScroll: true });
      if (event.key === "Enter") this.#save(() => ({ ...same, label, to: label ? same.to : undefined }));
    };
    input.focus();
    input.select();
  }

  /** Returns the target or close-copy point under the pointer. @param {MouseEvent} event */
  #pointAt({ offsetX, offsetY }) {
    const { area, heights } = this.chart;
    let best;
    for (const { id, points } of this.chart.handles) {
      const from = (/** @type {number} */ x) => firstIndex(points.length, (i) => area.x(points[i][0]) >= x);
      for (let index = from(offsetX - GRAB_REACH); index < from(offsetX + GRAB_REACH); index++) {
        const distance = Math.hypot(area.x(points[index][0]) - offsetX, heights.y(points[index][1]) - offsetY);
        const favoured = distance - (id === this.#tier?.level ? GRAB_REACH / 2 : 0);
        if (distance <= GRAB_REACH && (!best || favoured < best.favoured)) best = { level: id, index, points, favoured };
      }
    }
    return best;
  }

  #followPointer() {
    const { canvas } = this.chart;
    /** @type {{x: number, y: number, edit?: Edit, moved: (event: MouseEvent) => Edit} | undefined} */
    let drag;
    // These run before the page's own listeners, from which they keep a press on a point.
    canvas.addEventListener("pointerdown", (event) => {
      const point = event.button === 0 && this.#pointAt(event);
      if (!point) return;
      event.stopImmediatePropagation();
      canvas.setPointerCapture(event.pointerId);
      const { level, index, points } = point;
      const [from, f0] = points[index];
      const room = this.#room(points.map(([time]) => time), index);
      const { offsetX: x, offsetY: y } = event;
      const { top, bottom } = this.recording;
      drag = { x, y, moved: ({ offsetX, offsetY }) => ({
        level, from,
        to: room(from + (offsetX - x) / this.chart.area.scale),
        f0: clamp(this.chart.heights.f0(this.chart.heights.y(f0) + offsetY - y), bottom, top),
      }) };
      this.timeline.selectItem(this.timeline.tiers.findIndex((tier) => tier.level === level), index);
    }, { capture: true });
    canvas.addEventListener("pointermove", (event) => {
      canvas.style.cursor = drag ? "grabbing" : this.#pointAt(event) ? "grab" : "";
      if (drag && (drag.edit || Math.hypot(event.offsetX - drag.x, event.offsetY - drag.y) >= LEAST_DRAG)) {
        this.saver.preview((drag.edit = drag.moved(event)));
      }
    });
    for (const type of ["pointerup", "pointercancel"]) {
      canvas.addEventListener(type, () => {
        const edit = drag?.edit;
        drag = undefined;
        if (edit) this.#save(() => edit);
      });
    }
    canvas.addEventListener("dblclick", (event) => {
      const { area, heights, handles } = this.chart;
      const point = this.#pointAt(event);
      const level = (handles.find(({ id }) => id === this.#tier?.level) ?? handles.at(0))?.id;
      if (point) this.#save(() => ({ level: point.level, from: point.points[point.index][0] }));
      else if (level && heights.holds(event.offsetY) && event.offsetX >= area.left) {
        const edit = { level, to: area.time(event.offsetX), f0: heights.f0(event.offsetY) };
        this.#save(() => edit);
      }
    });
  }
}

/** Returns the next tone of the same kind whose starred or last tone is H, or L.
 * @param {string} label @param {string} height */
function nextTone(label, height) {
  const family = TONE_FAMILIES[label.includes("%") ? 2 : label.includes("-") ? 1 : 0];
  const tones = family.filter((tone) => (tone.match(/([HL])[*%]/) ?? tone.match(/([HL])/))?.[1] === height);
  return tones[(tones.indexOf(label) + 1) % tones.length];
}
