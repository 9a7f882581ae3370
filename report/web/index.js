import { recordingColumns, speakerColumns } from "./columns.js";
import { byId, element, setText, takeData } from "./dom.js";
import { Table } from "./table.js";
import { counted, lasting } from "./text.js";

const RECORDINGS_PER_PAGE = 100;
const SPEAKERS_PER_PAGE = 8;

/** @type {Corpus} */
const { recordings, speakers, growing } = takeData();
const search = byId("search", HTMLInputElement);
const speakerMenu = byId("speaker", HTMLSelectElement);
const doubtfulOnly = byId("doubtful", HTMLInputElement);
const table = new Table(byId("recordings", HTMLElement), recordingColumns(recordings, speakers.length > 1), RECORDINGS_PER_PAGE);

/** macOS keeps accents apart from their letters in file names, and keyboards join them.
 * @param {string} text */
const fold = (text) => text.normalize().toLowerCase();
const searchable = recordings.map(({ name, speaker, reasons = [] }) => fold([name, speaker, ...reasons].join("\n")));

function list() {
  const words = fold(search.value).split(/\s+/);
  const matches = recordings.filter(({ speaker, reasons }, i) =>
    (!speakerMenu.value || speaker === speakerMenu.value) &&
    (!doubtfulOnly.checked || reasons) &&
    words.every((word) => searchable[i].includes(word)));
  table.show(matches);
  setText("matches", counted(matches.length, "recording"));
}

function filter() {
  table.page = 0;
  list();
  remember();
}

/** Keeps the reader's place, for coming back from a recording. */
function remember() {
  history.replaceState({ search: search.value, speaker: speakerMenu.value, doubtful: doubtfulOnly.checked, order: table.order, page: table.page }, "");
}

function recall() {
  const state = history.state ?? { search: "", speaker: "", doubtful: false, page: 0, order: table.columns.findIndex(({ title }) => title === "To check") + 1 };
  search.value = state.search;
  speakerMenu.value = state.speaker;
  doubtfulOnly.checked = state.doubtful;
  table.order = state.order;
  table.page = state.page;
}

/** @param {string} name */
function chooseSpeaker(name) {
  speakerMenu.value = name;
  speakerMenu.focus();
  filter();
}

const failed = recordings.filter(({ page }) => !page).length;
setText("totals", [
  counted(recordings.length, "recording"),
  counted(speakers.length, "speaker"),
  lasting(speakers.reduce((sum, { duration }) => sum + duration, 0)),
  `${speakers.reduce((sum, { toCheck }) => sum + toCheck, 0).toLocaleString("en")} to check`,
  failed && `${failed.toLocaleString("en")} failed`,
  growing && "more are being analysed; reload to see them",
].filter(Boolean).join(" · "));

new Table(byId("speakers", HTMLElement), speakerColumns(speakers, chooseSpeaker), SPEAKERS_PER_PAGE).show(speakers);
for (const { name } of speakers) speakerMenu.append(element("option", { value: name }, name));
for (const control of [search, speakerMenu, doubtfulOnly]) control.addEventListener("input", filter);
table.addEventListener("change", remember);
document.addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target === search) return;
  event.preventDefault();
  search.focus();
});
recall();
list();
