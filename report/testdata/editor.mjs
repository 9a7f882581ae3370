// Uses the editor that TestEditorInChromium has started, as an annotator would.
import { expect, heard, overhear, shows } from "./browser.mjs";
/** @import { BrowserType, Page } from "playwright-core" */

/** @param {Page} page */
const status = async (page) => (await page.locator("#status").textContent()) ?? "";

/** @param {Page} page @param {string[]} keys @param {string} want in the status line */
async function press(page, keys, want) {
  for (const key of keys) await page.keyboard.press(key);
  await shows(page, "#status", want);
}

/** Finds the selected target, over which the pointer becomes a hand. @param {Page} page */
async function findTarget(page) {
  const box = await page.locator("#selection").boundingBox();
  if (!box) throw new Error("nothing is selected");
  const x = box.x + box.width / 2;
  for (let y = box.y + 120; y < box.y + box.height; y += 6) {
    await page.mouse.move(x, y);
    if (await page.locator("#canvas").evaluate((canvas) => canvas.style.cursor === "grab")) return { x, y: y + 4 };
  }
  throw new Error("the target is not there");
}

/** The voice swings up and down, so that its fourth target is a T.
 * @param {Page} page @param {Page} other is a second tab */
async function correct(page, other) {
  const { mouse } = page;
  await press(page, ["2", "ArrowRight", "ArrowRight", "ArrowRight", "ArrowRight"], "INTSINT: T");
  await page.keyboard.press("Space");
  const [before] = await heard(page);

  const { x, y } = await findTarget(page);
  await mouse.down();
  await mouse.move(x, y + 150, { steps: 4 });
  await page.waitForFunction(() => document.getElementById("status")?.textContent !== "INTSINT: T");
  expect("saved while dragging", await page.locator("#saved").textContent(), "No corrections yet");
  await mouse.up();
  const [after] = await heard(page);
  expect("a new sound", after.sum !== before.sum, true);
  const dragged = await status(page);

  await press(page, ["Control+z"], "INTSINT: T");
  await press(page, ["Control+y"], dragged);
  await press(page, ["ArrowRight", "ArrowRight", "u"], "INTSINT: U");
  await press(page, ["ArrowDown", "i", "Shift+ArrowUp", "Delete", "ArrowDown", "ArrowDown", "i"], "draft tones: H*");
  await press(page, ["l"], "draft tones: L*");
  await page.keyboard.press("Enter");
  await page.getByLabel("ToBI label").fill("<b>&");
  await press(page, ["Enter"], "draft tones: <b>&");
  expect("elements made of a label", await page.locator("b").count(), 0);
  await shows(page, "#saved", "8 corrections saved");

  await other.bringToFront();
  for (const key of ["ArrowRight", "b"]) await other.keyboard.press(key);
  await other.getByRole("alert").getByText("changed in another tab").waitFor();

  await page.bringToFront();
  await page.keyboard.press("?");
  await page.getByRole("dialog").getByText("undo and redo").waitFor();
  await page.keyboard.press("?");
  await page.locator("#from").fill("1.7");
  await page.locator("#to").fill("1.9");
  await page.locator("#canvas").focus();
  for (const key of ["5", "x"]) await page.keyboard.press(key);
  await page.locator("#saved").getByText("9 corrections saved").waitFor();
}

/** @param {Page} page */
async function findAgain(page) {
  await shows(page, "#saved", "9 corrections saved");
  await press(page, Array(6).fill("ArrowRight"), "INTSINT: U");
}

/** @param {BrowserType} chromium @param {string} executablePath @param {string} address @param {"first" | "again"} visit */
export async function check(chromium, executablePath, address, visit) {
  const browser = await chromium.launch({ executablePath });
  try {
    const context = await browser.newContext({ viewport: { width: 1366, height: 768 } });
    context.setDefaultTimeout(20_000);
    /** @type {string[]} */
    const faults = [];
    context.on("weberror", (error) => faults.push(error.error().message));
    context.on("request", (request) => request.url().startsWith(address) || faults.push(request.url()));
    await context.addInitScript(overhear);
    const [other, page] = [await context.newPage(), await context.newPage()];
    await other.goto(address);
    await page.goto(address);
    await (visit === "first" ? correct(page, other) : findAgain(page));
    expect("errors and outside requests", faults, []);
  } finally {
    await browser.close();
  }
}
