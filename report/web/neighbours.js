import { byId, readScript, setText } from "./dom.js";

/** Links the page to those before and after it in the index, if that is beside it.
 * @param {Recording} recording */
export async function linkNeighbours({ index, summary }) {
  const top = index.slice(0, -"index.html".length);
  const pages = (await readScript(`${top}index.js`))?.split(" ") ?? [];
  const place = pages.indexOf(summary.page ?? "");
  if (place < 0 || pages.length < 2) return;
  setText("place", `${place + 1} of ${pages.length}`);
  for (const [id, page] of [["previous", pages[place - 1]], ["next", pages[place + 1]]]) {
    if (page) Object.assign(byId(id, HTMLAnchorElement), { href: top + page, hidden: false });
  }
}
