import { clamp } from "./search.js";

const MIN_VIEW = 0.02; // s
const FIRST_VIEW = 6; // s shown at first of a long recording
const LEAD_IN = 0.3; // s shown before its speech starts
const POINT_REACH = 0.15; // s selected either side of a point

/** What is in view and what is selected. It sends "change" when either moves. */
export class Timeline extends EventTarget {
  /** @type {Span | undefined} */
  selection;
  /** The selected item of the current tier, if the selection began with one.
   * @type {number | undefined} */
  item;

  /** @param {number} duration @param {Tier[]} tiers @param {number} onset of the speech */
  constructor(duration, tiers, onset) {
    super();
    this.duration = Math.max(duration, MIN_VIEW);
    this.tiers = tiers;
    this.tier = tiers[0]?.level ? 0 : Math.max(tiers.findIndex(({ name }) => name === "words"), 0);
    /** @type {Span} */
    this.view = { start: 0, end: this.duration };
    if (duration > 1.5 * FIRST_VIEW) this.show(onset - LEAD_IN, FIRST_VIEW);
  }

  get length() {
    return this.view.end - this.view.start;
  }

  changed() {
    this.dispatchEvent(new Event("change"));
  }

  /** @param {number} start @param {number} length */
  show(start, length = this.length) {
    length = clamp(length, MIN_VIEW, this.duration);
    start = clamp(start, 0, this.duration - length);
    this.view = { start, end: start + length };
    this.changed();
  }

  showAll() {
    this.show(0, this.duration);
  }

  showSelection() {
    if (!this.selection) return;
    const length = this.selection.end - this.selection.start;
    this.show(this.selection.start - 0.1 * length, 1.2 * length);
  }

  /** @param {number} time */
  centre(time) {
    this.show(time - this.length / 2);
  }

  /** @param {number} share of the view, to the right */
  pan(share) {
    this.show(this.view.start + share * this.length);
  }

  /** Magnifies around a time, which stays where it is on the screen.
   * @param {number} factor @param {number} about */
  zoom(factor, about = this.focus) {
    const length = clamp(this.length / factor, MIN_VIEW, this.duration);
    this.show(about - ((about - this.view.start) * length) / this.length, length);
  }

  /** The middle of the selection if that is in view, or else of the view. */
  get focus() {
    const middle = (/** @type {Span} */ { start, end }) => (start + end) / 2;
    const selected = middle(this.selection ?? this.view);
    return this.holds(selected) ? selected : middle(this.view);
  }

  /** @param {number} time */
  holds(time) {
    return this.view.start <= time && time <= this.view.end;
  }

  /** Selects between two times in either order.
   * @param {number} a @param {number} b @param {number} [item] */
  select(a, b, item) {
    const start = clamp(Math.min(a, b), 0, this.duration);
    const end = clamp(Math.max(a, b), 0, this.duration);
    this.selection = end > start ? { start, end } : undefined;
    this.item = item;
    this.changed();
  }

  deselect() {
    this.select(0, 0);
  }

  /** @param {number} time @param {number} [item] */
  selectAround(time, item) {
    this.select(time - POINT_REACH, time + POINT_REACH, item);
    if (!this.holds(time)) this.centre(time);
  }

  /** @param {number} tier @param {number} item @param {boolean} extend keeps what is already selected */
  selectItem(tier, item, extend = false) {
    const before = this.selection;
    if (item < 0) {
      this.tier = tier; // which is empty
      return this.select(before?.start ?? 0, before?.end ?? 0);
    }
    const start = this.tiers[tier].starts[item];
    const end = this.tiers[tier].ends[item];
    this.tier = tier;
    if (start === end) this.selectAround(start, item);
    else this.select(start, end, item);
    if (extend && before) this.select(Math.min(before.start, start), Math.max(before.end, end), item);
    if (end < this.view.start || start > this.view.end) this.centre((start + end) / 2);
    else if (end - start < this.length && !(this.holds(start) && this.holds(end))) this.centre((start + end) / 2);
  }
}
