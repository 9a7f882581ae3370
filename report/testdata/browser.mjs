// Uses the pages that TestPagesInChromium writes, as a reader would.
/** @import { BrowserType, Page } from "playwright-core" */

/** @typedef {{offset: number, duration: number, sum: number}} Played */

/** @param {string} what @param {unknown} got @param {unknown} want */
export function expect(what, got, want) {
  if (JSON.stringify(got) !== JSON.stringify(want)) throw new Error(`${what}: got ${JSON.stringify(got)}, want ${JSON.stringify(want)}`);
}

/** Runs in each page, and notes what it gives to the loudspeaker. */
export function overhear() {
  /** @type {Played[]} */
  const played = [];
  Object.assign(window, { played });
  const { start } = AudioBufferSourceNode.prototype;
  AudioBufferSourceNode.prototype.start = function (when, offset = 0, duration = 0) {
    const sum = this.buffer?.getChannelData(0).reduce((total, x) => total + Math.abs(x), 0) ?? 0;
    played.push({ offset: Number(offset.toFixed(3)), duration: Number(duration.toFixed(3)), sum });
    start.call(this, when, offset, duration);
  };
}

/** Returns the next so many stretches that the page plays.
 * @param {Page} page @returns {Promise<Played[]>} */
export async function heard(page, count = 1) {
  const handle = await page.waitForFunction((n) => Reflect.get(window, "played").length >= n && Reflect.get(window, "played").splice(0), count);
  return handle.jsonValue();
}

/** @param {Page} page @param {string} selector @param {string} text */
export const shows = (page, selector, text) => page.locator(selector).getByText(text, { exact: true }).waitFor();

/** Returns the chart's pixels once it has been redrawn. @param {Page} page */
const picture = (page) => page.locator("#canvas").evaluate(async (/** @type {HTMLCanvasElement} */ canvas) => {
  await new Promise(requestAnimationFrame);
  return canvas.toDataURL();
});

/** @param {Page} page @param {string} markup */
async function useIndex(page, markup) {
  const names = page.locator("#recordings tbody td:first-child");
  const firstNames = async (/** @type {number} */ count) => (await names.allTextContents()).slice(0, count);
  expect("the most doubtful", await firstNames(3), ["broken", "silence", "clipped"]);
  expect("rows at a time", await names.count(), 100);
  await shows(page, "#recordings", "1–100 of 10,005");
  await shows(page, "#speakers", markup);

  await page.locator("#recordings").getByRole("button", { name: "Length" }).press("Enter");
  expect("the longest", await firstNames(1), ["long"]);
  await page.getByRole("button", { name: "Recording", exact: true }).click();
  expect("by name", await firstNames(4), ["broken", "clipped", "filler 0", "filler 1"]);
  await page.getByRole("button", { name: "Next" }).click();
  expect("the second page", await firstNames(1), ["filler 98"]);

  await page.getByLabel("Only those to check").check();
  expect("those to check", await firstNames(9), ["broken", "clipped", "silence"]);
  await page.getByLabel("Only those to check").click();
  await page.getByRole("heading", { name: "Speakers" }).click();
  await page.keyboard.type("/SUB/ ONERROR");
  expect("filtered", await firstNames(9), [`sub/${markup}`]);
  await names.getByRole("link").press("Enter");
  await shows(page, "h1", `sub/${markup}`);
}

/** @param {Page} page @param {string} markup */
async function useRecording(page, markup) {
  const { keyboard, mouse } = page;
  const whole = await picture(page);
  await page.getByRole("button", { name: "Zoom in" }).click();
  await shows(page, "#view", "0.50 – 1.50");
  expect("zooming redraws", (await picture(page)) === whole, false);
  await keyboard.press("a");
  await shows(page, "#view", "0.00 – 2.00");

  // The words are the lowest tier, just over the time axis.
  const box = await page.locator("#canvas").boundingBox();
  if (!box) throw new Error("the chart is not shown");
  const x = (/** @type {number} */ time) => box.x + 92 + ((box.width - 116) * time) / 2;
  await mouse.click(x(0.5), box.y + box.height - 40);
  const [word] = await heard(page);
  expect("the word played", [word.offset, word.duration], [0.2, 0.8]);
  await shows(page, "#status", `words: ${markup}`);
  await page.waitForFunction((past) => (document.getElementById("cursor")?.getBoundingClientRect().left ?? 0) > past, x(0.3));
  await page.locator("#cursor").waitFor({ state: "hidden" });

  const sums = new Set([word.sum]);
  const pictures = new Set([await picture(page)]);
  for (const name of ["MOMEL", "INTSINT", "Close copy"]) {
    await page.getByText(name, { exact: true }).click();
    await page.locator("#canvas:focus").waitFor();
    await keyboard.press("Space");
    sums.add((await heard(page))[0].sum);
    pictures.add(await picture(page));
    await page.getByRole("button", { name: "Stop" }).click();
    await shows(page, "#play", "Play");
  }
  expect("different sounds and pictures", [sums.size, pictures.size], [4, 4]);

  for (const key of ["1", "ArrowRight", "Space"]) await keyboard.press(key);
  expect("the next word, as recorded", await heard(page), [{ offset: 1, duration: 0.8, sum: word.sum }]);
  await keyboard.press("Escape");

  await mouse.move(x(0.5), box.y + 150);
  await mouse.down();
  await mouse.move(x(1.5), box.y + 150);
  await mouse.up();
  const [dragged] = await heard(page);
  expect("the selection played", [dragged.offset, dragged.duration].map((time) => time.toFixed(1)), ["0.5", "1.0"]);

  await page.getByRole("link", { name: "All recordings" }).click();
  await shows(page, "h1", "Intonation report");
}

/** Plays across the join between two of the parts that lie beside the page. @param {Page} page */
async function useLongRecording(page) {
  await page.getByLabel("From").fill("59.9");
  await page.locator("#to").fill("60.2");
  await page.getByRole("button", { name: "Play" }).click();
  const parts = await heard(page, 2);
  expect("the parts played", parts.map(({ offset, duration }) => [offset, duration]), [[9.9, 0.1], [0, 0.2]]);
}

/** @param {BrowserType} chromium @param {string} executablePath
 * @param {string} folder its file: address @param {string} markup is a recording's name, its speaker and its first word */
export async function check(chromium, executablePath, folder, markup) {
  const browser = await chromium.launch({ executablePath });
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
    page.setDefaultTimeout(20_000);
    /** @type {string[]} */
    const faults = [];
    page.on("console", (message) => faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("request", (request) => request.url().startsWith(folder) || faults.push(request.url()));
    await page.addInitScript(overhear);
    const open = (/** @type {string} */ name) => page.goto(`${folder}/${name}`);

    await open("index.html");
    await useIndex(page, markup);
    expect("elements made of markup", await page.locator("img").count(), 0);
    await useRecording(page, markup);
    expect("elements made of markup", await page.locator("img").count(), 0);
    await open("long.report.html");
    await useLongRecording(page);
    await open("silence.report.html");
    await shows(page, "#facts", "no voicing");
    expect("console messages, errors and outside requests", faults, []);
  } finally {
    await browser.close();
  }
}
