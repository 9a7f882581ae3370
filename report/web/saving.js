import { byId, setText } from "./dom.js";
import { counted } from "./text.js";

const OUTPUT_CHECK = 400; // ms between asking whether the outputs have caught up

/** Sends edits to the server one at a time, and brings the page's data into line with its answers.
 * It sends "change" when the data have changed. */
export class Saver extends EventTarget {
  /** @type {Promise<unknown>} */
  #queue = Promise.resolve();
  /** What takes back the edit that is only being tried. @type {Splice[]} */
  #trial = [];
  /** @type {Edit | undefined} */
  #toTry;
  #unsaved = 0;
  #check = 0;

  /** @param {Recording} recording @param {Editing} state */
  constructor(recording, state) {
    super();
    this.recording = recording;
    this.state = state;
    addEventListener("beforeunload", (event) => this.isBusy && event.preventDefault());
    this.#showState();
  }

  get isBusy() {
    return this.#unsaved > 0;
  }

  /** Resolves once all that has been sent is answered. */
  settled() {
    return this.#queue;
  }

  /** Runs a step once those before it have been answered, so that it sees their results.
   * @param {() => Promise<unknown> | unknown} step */
  inTurn(step) {
    this.#unsaved++;
    this.#queue = this.#queue.then(step).catch((error) => setText("status", error.message)).finally(() => this.#unsaved--);
  }

  /** Shows what an edit would do. Of several that are waiting, only the last is sent. @param {Edit} edit */
  preview(edit) {
    if (!this.#toTry) {
      this.inTurn(() => {
        const latest = this.#toTry;
        this.#toTry = undefined;
        return this.send("try", latest);
      });
    }
    this.#toTry = edit;
  }

  /** Returns the edit that was done or undone.
   * @param {"edit" | "try" | "undo" | "redo"} action @param {Edit} [edit] */
  async send(action, edit) {
    /** @type {Reply | undefined} */
    let reply;
    try {
      reply = await this.#post({ action, edit, revision: this.state.revision });
    } finally {
      this.#trial.reverse().forEach((splice) => this.#apply(splice));
      this.#trial = (reply?.splices ?? []).map((splice) => this.#apply(splice)).filter(() => action === "try");
      this.dispatchEvent(new Event("change"));
    }
    this.state = reply;
    if (action !== "try") this.#showState();
    return reply.edit;
  }

  /** @param {object} request @returns {Promise<Reply>} */
  async #post(request) {
    const response = await fetch(`${this.state.address}/edit`, { method: "POST", body: JSON.stringify(request) }).catch(() => undefined);
    if (response?.ok) return response.json();
    const message = (await response?.text())?.trim() ?? "the editor has stopped, so this edit is not saved; start prosody edit again";
    if (response?.status !== 400) this.#alarm(message);
    throw new Error(message);
  }

  /** Returns the splice that undoes it. @param {Splice} splice @returns {Splice} */
  #apply({ path, at, remove, insert }) {
    /** @type {any} */
    const owner = path.slice(0, -1).reduce((/** @type {any} */ data, step) => data[step], this.recording);
    const name = path[path.length - 1];
    /** @type {unknown[]} */
    const list = (owner[name] ??= []);
    const removed = list.slice(at, at + remove);
    if (insert.length === remove) insert.forEach((value, i) => (list[at + i] = value));
    else owner[name] = list.slice(0, at).concat(insert, list.slice(at + remove));
    return { path, at, remove: insert.length, insert: removed };
  }

  /** @param {string} message */
  #alarm(message) {
    setText("alarm", message[0].toUpperCase() + message.slice(1));
    byId("alarm", HTMLElement).hidden = false;
  }

  #showState() {
    const { edits, undone } = this.state;
    byId("undo", HTMLButtonElement).disabled = edits === 0;
    byId("redo", HTMLButtonElement).disabled = undone === 0;
    const saved = edits + undone === 0 ? "No corrections yet" : `${counted(edits, "correction")} saved`;
    setText("saved", saved + (edits + undone === 0 ? "" : "; writing the outputs…"));
    const check = async () => {
      const { behind, failure } = await (await fetch(`${this.state.address}/outputs`)).json();
      if (mine !== this.#check) return;
      if (behind) return void setTimeout(() => check().catch(() => {}), OUTPUT_CHECK);
      setText("saved", saved);
      if (failure) this.#alarm(`the corrections are saved, but the outputs could not be written: ${failure}`);
    };
    const mine = ++this.#check;
    check().catch(() => {}); // the next edit tells of a server that has gone
  }
}
