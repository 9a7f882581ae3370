/** @template {HTMLElement} T @param {string} id @param {new () => T} type @returns {T} */
export function byId(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
  return found;
}

/** Makes an element. Strings among its children are text, never markup.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Partial<HTMLElementTagNameMap[Tag]>} properties @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]} */
export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** @param {string} id @param {string} text */
export function setText(id, text) {
  const target = byId(id, HTMLElement);
  if (target.textContent !== text) target.textContent = text;
}

/** @param {string} id @param {() => void} action */
export function onClick(id, action) {
  byId(id, HTMLButtonElement).addEventListener("click", action);
}

/** Returns what the page was written with, and frees its text. */
export function takeData() {
  const holder = byId("data", HTMLScriptElement);
  holder.remove();
  return JSON.parse(holder.text);
}

/** @param {Entry} entry */
export function reasonBadges(entry) {
  const className = entry.page ? "reason" : "failure";
  return element("span", {}, ...(entry.reasons ?? []).map((reason) => element("span", { className }, reason)));
}

/** Returns the text that a script hands over, or nothing if it is missing. Only scripts can be read from a disk.
 * @param {string} src */
export async function readScript(src) {
  const script = element("script", { src });
  await new Promise((settle) => document.head.append(Object.assign(script, { onload: settle, onerror: settle })));
  script.remove();
  return script.dataset.text;
}
