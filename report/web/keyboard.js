import { byId, setText } from "./dom.js";
import { clamp, nearestItem } from "./search.js";
/** @import { Editor } from "./editing.js" */
/** @import { Timeline } from "./timeline.js" */

/** @param {Timeline} timeline @param {Recording} recording @param {Editor | undefined} editor
 * @param {{toggle: () => void, stop: () => void, choose: (version: number) => void, fit: () => void, hum: () => void}} actions */
export function followKeyboard(timeline, recording, editor, { toggle, stop, choose, fit, hum }) {
  /** @param {number} by @param {boolean} extend */
  function stepItem(by, extend) {
    const tier = timeline.tiers[timeline.tier];
    if (!tier) return timeline.pan(by / 4);
    const { start, end } = timeline.selection ?? timeline.view;
    const item = timeline.item === undefined ? nearestItem(tier, by > 0 ? start : end).index : timeline.item + by;
    timeline.selectItem(timeline.tier, clamp(item, 0, tier.starts.length - 1), extend);
  }

  /** @param {number} by */
  function stepTier(by) {
    let tier = timeline.tier + by;
    while (timeline.tiers[tier]?.starts.length === 0 && !timeline.tiers[tier].level) tier += by;
    if (timeline.tiers[tier]) timeline.selectItem(tier, nearestItem(timeline.tiers[tier], timeline.focus).index);
  }

  /** Goes through the doubtful labels of all tiers in time order. @param {number} by */
  function stepDoubt(by) {
    const all = timeline.tiers.flatMap(({ doubtful = [], starts }, tier) => doubtful.map((item) => ({ tier, item, time: starts[item] })));
    const { tier, item, selection, view } = timeline;
    const here = { tier: item === undefined ? -1 : tier, time: timeline.tiers[tier]?.starts[item ?? -1] ?? (selection ?? view).start };
    /** @param {typeof here} a @param {typeof here} b */
    const order = (a, b) => by * (a.time - b.time || a.tier - b.tier);
    const next = all.filter((label) => order(label, here) > 0).sort(order).at(0);
    if (next) timeline.selectItem(next.tier, next.item);
    else setText("status", by > 0 ? "No doubtful label follows. R goes to the next recording." : "No doubtful label comes before.");
  }

  /** @param {string} id of the link */
  function follow(id) {
    const link = byId(id, HTMLAnchorElement);
    if (link.hidden) setText("status", `There is no ${id} recording.`);
    else link.click();
  }

  function nextJump() {
    const jumps = recording.track?.jumps ?? [];
    const after = timeline.selection ? timeline.focus + 0.001 : timeline.view.start;
    if (jumps.length > 0) timeline.selectAround(jumps.find((time) => time >= after) ?? jumps[0]);
  }

  const help = byId("help", HTMLDialogElement);
  /** @type {Record<string, ((event: KeyboardEvent) => void) | undefined>} */
  const keys = {
    " ": toggle,
    escape: () => (stop(), timeline.deselect()),
    "+": () => timeline.zoom(2),
    "=": () => timeline.zoom(2),
    "-": () => timeline.zoom(1 / 2),
    a: () => timeline.showAll(),
    z: () => timeline.showSelection(),
    f: fit,
    j: nextJump,
    n: (event) => stepDoubt(event.shiftKey ? -1 : 1),
    r: (event) => follow(event.shiftKey ? "previous" : "next"),
    5: hum,
    "?": () => help.showModal(),
    arrowleft: (event) => stepItem(-1, event.shiftKey),
    arrowright: (event) => stepItem(1, event.shiftKey),
    arrowup: () => stepTier(-1),
    arrowdown: () => stepTier(1),
    pageup: () => timeline.pan(-0.8),
    pagedown: () => timeline.pan(0.8),
    home: () => timeline.show(0),
    end: () => timeline.show(timeline.duration),
  };

  /** @param {KeyboardEvent} event */
  function actionOf(event) {
    const own = /^[1-4]$/.test(event.key) ? () => choose(Number(event.key) - 1) : keys[event.key.toLowerCase()];
    return editor?.action(event) ?? (event.ctrlKey || event.metaKey ? undefined : own);
  }

  // A key that follows an edit waits for its result, so that it acts on what the typist expects.
  /** @type {KeyboardEvent[]} */
  const waiting = [];
  async function catchUp() {
    for (; waiting.length > 0; waiting.shift()) {
      await editor?.saver.settled();
      actionOf(waiting[0])?.(waiting[0]);
    }
  }

  document.addEventListener("keydown", (event) => {
    if (help.open) return void (event.key === "?" && help.close());
    if (event.altKey || keepsKey(event)) return;
    const action = actionOf(event);
    if (action) event.preventDefault();
    if (!editor?.saver.isBusy && waiting.length === 0) action?.(event);
    else if (!event.repeat && waiting.push(event) === 1) catchUp();
  });
}

/** Reports whether the control in focus has its own use for a key.
 * @param {KeyboardEvent} event */
function keepsKey({ target, key }) {
  if (!(target instanceof Element)) return false;
  if (target.matches("[type=radio]")) return key.startsWith("Arrow");
  if (target.matches("button, summary, a, [type=checkbox]")) return key === " " || key === "Enter";
  return target.matches("input");
}
