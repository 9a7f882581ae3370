import { Chart } from "./chart.js";
import { byId, element, onClick, reasonBadges, setText, takeData } from "./dom.js";
import { Editor } from "./editing.js";
import { followKeyboard } from "./keyboard.js";
import { linkNeighbours } from "./neighbours.js";
import { Player } from "./player.js";
import { followPointer } from "./pointer.js";
import { nearestItem } from "./search.js";
import { ORIGINAL, Sound } from "./sound.js";
import { Spectrogram } from "./spectrogram.js";
import { clock, counted, lasting, percent } from "./text.js";
import { Timeline } from "./timeline.js";
import { Waveform } from "./waveform.js";

/** @type {Recording} */
const recording = takeData();
const versions = [{ id: ORIGINAL, name: "Original" }, ...(recording.contours ?? [])];
const timeline = new Timeline(recording.summary.duration, recording.tiers ?? [], recording.speech?.[0].start ?? 0);
const sound = recording.sound && new Sound(recording.sound);
const player = sound && new Player(sound);
const waveform = recording.wave && new Waveform(recording.wave, sound, requestDraw);
const chart = new Chart(recording, timeline, waveform, sound && new Spectrogram(sound, recording.wave?.peak ?? 1, requestDraw));
const editor = recording.editing && new Editor(recording, recording.editing, timeline, chart, { changed: showTimeline, saved: audition });
const humming = byId("hum", HTMLInputElement);
const selectionInputs = [byId("from", HTMLInputElement), byId("to", HTMLInputElement)];
let version = ORIGINAL;
let drawRequest = 0;
let cursorRequest = 0;

function describe() {
  const { name, speaker, duration, range, voiced, jumps } = recording.summary;
  setText("name", name);
  setText("settings", recording.settings);
  byId("index", HTMLAnchorElement).href = recording.index;
  const facts = [
    speaker && `speaker ${speaker}`,
    lasting(duration),
    range && `f0 ${range[0]}–${range[2]} Hz, median ${range[1]} Hz`,
    voiced !== undefined && `${percent(voiced)} voiced`,
    jumps && counted(jumps, "octave jump"),
    !sound && "no sound",
  ];
  byId("facts", HTMLElement).append(facts.filter(Boolean).join(" · "), " ", reasonBadges(recording.summary));
  byId("warnings", HTMLElement).append(...(recording.warnings ?? []).map((warning) => element("li", {}, warning)));
}

function requestDraw() {
  cancelAnimationFrame(drawRequest);
  drawRequest = requestAnimationFrame(() => chart.draw(version));
}

function drawEverything() {
  chart.drawOverview();
  chart.draw(version);
}

function showTimeline() {
  const { view, selection, tiers, tier, item } = timeline;
  setText("view", `${clock(view.start, 2)} – ${clock(view.end, 2)}`);
  selectionInputs[0].value = selection?.start.toFixed(3) ?? "";
  selectionInputs[1].value = selection?.end.toFixed(3) ?? "";
  setText("status", item === undefined ? "" : `${tiers[tier].name}: ${tiers[tier].labels[item]}`);
  byId("zoom-selection", HTMLButtonElement).disabled = !selection;
  requestDraw();
}

/** Tells the time, f0 and labels at a moment. @param {number} [time] */
function showReadout(time) {
  if (time === undefined) return setText("readout", "");
  const { track } = recording;
  const f0 = track?.f0[Math.round((time - track.start) / track.step)];
  const labels = timeline.tiers.map((tier) => {
    const { index, distance } = nearestItem(tier, time);
    return distance === 0 && tier.labels[index];
  });
  setText("readout", [clock(time, 3), f0 && `${f0.toFixed(1)} Hz`, ...labels].filter(Boolean).join(" · "));
}

/** Plays an edit in the contour that it has changed. @param {string | undefined} contour @param {Span} span */
function audition(contour, span) {
  if (!contour) return;
  sound?.forget();
  if (byId("audition", HTMLInputElement).checked) play(span, contour);
}

/** @param {Span} span @param {string} contour */
function play(span = timeline.selection ?? timeline.view, contour = version) {
  if (!player) return;
  const wanted = humming.checked ? `${contour}-hum` : contour;
  const playable = player.sound.track.versions.includes(wanted);
  if (!playable) setText("status", "This page holds the original sound only.");
  player.play(playable ? wanted : ORIGINAL, span).catch((error) => setText("status", error.message));
  followPlayer(span.start);
}

/** Moves the cursor until the sound stops, and turns the page when it runs off the view.
 * @param {number} previous where the cursor last was */
function followPlayer(previous) {
  const time = player?.position;
  chart.placeCursor(time);
  showReadout(time);
  setText("play", time === undefined ? "Play" : "Stop");
  cancelAnimationFrame(cursorRequest);
  if (time === undefined) return;
  if (timeline.holds(previous) && time > timeline.view.end) timeline.show(time);
  cursorRequest = requestAnimationFrame(() => followPlayer(time));
}

const wholeAxis = { bottom: recording.bottom, top: recording.top };

/** Gives the height of the chart to the contours in view, or back to all f0. */
function fit() {
  const room = 1.25; // ratio left above and below
  const heights = (recording.contours ?? []).flatMap(({ points }) => points.filter(([time, f0]) => f0 > 0 && timeline.holds(time)).map(([, f0]) => f0));
  heights.sort((a, b) => a - b);
  const fitted = heights.length > 0 && { bottom: heights[0] / room, top: heights[heights.length - 1] * room };
  Object.assign(recording, fitted && (fitted.top !== recording.top || fitted.bottom !== recording.bottom) ? fitted : wholeAxis);
  requestDraw();
}

function toggle() {
  if (player?.span) player.stop();
  else play();
}

/** Shows another version, and carries on in it from the same moment. @param {number} number */
function choose(number) {
  if (!versions[number]) return;
  version = versions[number].id;
  byId(version, HTMLInputElement).checked = true;
  requestDraw();
  if (player?.span) play({ start: player.position ?? 0, end: player.span.end });
}

function connectControls() {
  versions.forEach(({ id, name }, number) => {
    const radio = element("input", { type: "radio", name: "version", id, checked: id === version, onchange: () => choose(number) });
    const label = element("label", { className: id, title: `Key ${number + 1}` }, radio, name);
    byId("versions", HTMLElement).append(label);
  });
  byId("play", HTMLButtonElement).disabled = !player;
  onClick("play", toggle);
  onClick("keys", () => byId("help", HTMLDialogElement).showModal());
  onClick("close", () => byId("help", HTMLDialogElement).close());
  onClick("zoom-in", () => timeline.zoom(2));
  onClick("zoom-out", () => timeline.zoom(1 / 2));
  onClick("zoom-selection", () => timeline.showSelection());
  onClick("zoom-all", () => timeline.showAll());
  for (const input of selectionInputs) {
    input.addEventListener("change", () => {
      const [from, to] = selectionInputs.map(({ valueAsNumber }) => valueAsNumber);
      if (!(from < to)) return; // the other end has yet to be typed
      timeline.select(from, to);
      if (!timeline.holds(from) || !timeline.holds(to)) timeline.showSelection();
    });
  }
  // After a click on a control, Space should play rather than press it again.
  byId("controls", HTMLElement).addEventListener("click", ({ detail, target }) => {
    if (detail > 0 && target instanceof Element && target.closest("button:not(#keys), fieldset, .toggle")) setTimeout(() => chart.canvas.focus({ preventScroll: true }));
  });
}

describe();
connectControls();
followPointer(chart, timeline, { play, hover: showReadout });
followKeyboard(timeline, recording, editor, {
  toggle,
  choose,
  fit,
  stop: () => player?.stop(),
  hum: () => editor && humming.click(),
});
if (recording.ordered) linkNeighbours(recording);
timeline.addEventListener("change", showTimeline);
addEventListener("resize", drawEverything);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", drawEverything);
drawEverything();
showTimeline();
