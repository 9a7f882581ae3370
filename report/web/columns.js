import { element, reasonBadges } from "./dom.js";
import { lasting, percent } from "./text.js";

const TONES = { T: "top", M: "mid", B: "bottom", H: "higher", S: "same", L: "lower", U: "upstep", D: "downstep" };

/** @template Row @param {string} title @param {string} hint
 * @param {(row: Row) => number | undefined} key @param {(value: number) => string} format @returns {Column<Row>} */
function numberColumn(title, hint, key, format = (value) => value.toLocaleString("en")) {
  return { title, hint, key, cell: (row) => {
    const value = key(row);
    return value === undefined ? "" : format(value);
  } };
}

/** Returns the columns that recordings and speakers share. Their range bars have one logarithmic scale.
 * @param {Tally[]} rows @returns {Column<Tally>[]} */
function tallyColumns(rows) {
  const lowest = rows.reduce((least, { range }) => Math.min(least, range?.[0] ?? least), Infinity) / 1.1;
  const highest = rows.reduce((most, { range }) => Math.max(most, range?.[2] ?? most), 0) * 1.1;
  /** @param {Tally} row */
  const rangeBar = ({ range }) => {
    if (!range) return "";
    const bar = element("span", { className: "bar" });
    ["--low", "--median", "--high"].forEach((name, i) => {
      bar.style.setProperty(name, `${(100 * Math.log(range[i] / lowest)) / Math.log(highest / lowest)}%`);
    });
    return element("span", {}, `${range[0]}–${range[2]}`, bar);
  };
  return [
    numberColumn("Length", "", (row) => row.duration || undefined, lasting),
    numberColumn("Median", "Median f0 in Hz", (row) => row.range?.[1]),
    { title: "Range (Hz)", hint: "5th to 95th percentile of f0; sorts by its width in semitones", key: ({ range }) => range && range[2] / range[0], cell: rangeBar },
  ];
}

/** @param {Tally[]} rows @returns {Column<Tally>[]} */
function toneColumns(rows) {
  const hasTones = (/** @type {Tally} */ row) => Object.keys(row.tones).length > 0;
  if (!rows.some(hasTones)) return [];
  return Object.entries(TONES).map(([tone, name]) =>
    numberColumn(tone, `INTSINT tones: ${name}`, (row) => (hasTones(row) ? (row.tones[tone] ?? 0) : undefined)));
}

/** @param {number} share */
function smallShare(share) {
  if (share === 0) return "0";
  return share < 0.0001 ? "< 0.01 %" : percent(share, 2);
}

/** @param {Entry[]} rows @param {boolean} manySpeakers @returns {Column<Entry>[]} */
export function recordingColumns(rows, manySpeakers) {
  /** @type {Column<Entry>} */
  const speaker = { title: "Speaker", text: true, key: (row) => row.speaker, cell: (row) => row.speaker };
  return [
    { title: "Recording", text: true, key: (row) => row.name, cell: ({ name, page }) => (page ? element("a", { href: page }, name) : name) },
    ...(manySpeakers ? [speaker] : []),
    { title: "To check", hint: "Sorts the most doubtful first", text: true, key: (row) => -row.doubt, cell: reasonBadges },
    numberColumn("Labels", "Mean confidence of the tones, movements and ToBI labels", (row) => row.labels, (value) => value.toFixed(2)),
    numberColumn("Voiced", "Share of the frames", (row) => row.voiced, percent),
    numberColumn("Confidence", "Mean of the voiced frames", (row) => row.confidence, (value) => value.toFixed(2)),
    numberColumn("Jumps", "Leaps of about an octave between neighbouring frames", (row) => row.jumps),
    numberColumn("Clipped", "Share of the samples", (row) => row.clipped, smallShare),
    ...tallyColumns(rows),
    ...toneColumns(rows),
  ];
}

/** @param {Speaker[]} rows @param {(name: string) => void} choose @returns {Column<Speaker>[]} */
export function speakerColumns(rows, choose) {
  /** @param {Speaker} row */
  const chooser = ({ name }) => element("button", { className: "link", title: "List this speaker's recordings", onclick: () => choose(name) }, name);
  return [
    { title: "Speaker", hint: "Or the folder, if no speakers were named", text: true, key: (row) => row.name, cell: chooser },
    numberColumn("Recordings", "", (row) => row.recordings),
    numberColumn("To check", "Recordings with a reason to check them", (row) => row.toCheck),
    ...tallyColumns(rows),
    ...toneColumns(rows),
  ];
}
