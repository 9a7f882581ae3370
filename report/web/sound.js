import { readScript } from "./dom.js";

export const ORIGINAL = "original";
const KEPT_PARTS = 12;

/** @param {string} base64 */
export function decodeBytes(base64) {
  const text = atob(base64);
  const bytes = new Int8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** @typedef {{loading: Promise<AudioBuffer>, buffer?: AudioBuffer}} Part */

/** The parts of a soundtrack, of which the few last used are kept decoded. */
export class Sound {
  /** @type {Map<string, Part>} */
  #parts = new Map();

  /** @param {Soundtrack} track */
  constructor(track) {
    this.track = track;
  }

  /** @param {string} version @param {number} number */
  part(version, number) {
    return this.#use(`${version}-${number}`).loading;
  }

  /** Returns a function from an index to its sample, if those of a span are at hand. If not, it calls back when more are.
   * @param {Span} span @param {string | undefined} version @param {() => void} onLoad */
  samples({ start, end }, version, onLoad) {
    const { rate, part, length, versions } = this.track;
    /** @type {Float32Array[]} */
    const parts = [];
    for (let n = Math.floor((start * rate) / part); n * part < Math.min(end * rate, length); n++) {
      const { buffer, loading } = this.#use(`${versions.find((own) => own === version) ?? ORIGINAL}-${n}`);
      if (!buffer) return void loading.then(onLoad, () => {}); // only playing complains of a lost part
      parts[n] = buffer.getChannelData(0);
    }
    return (/** @type {number} */ i) => parts[Math.floor(i / part)]?.[i % part] ?? 0;
  }

  /** Drops all but the recording itself, once an edit has changed the rest. */
  forget() {
    for (const name of this.#parts.keys()) if (!/^original-\d/.test(name)) this.#parts.delete(name);
  }

  /** @param {string} name */
  #use(name) {
    /** @type {Part} */
    const part = this.#parts.get(name) ?? { loading: this.#load(name).then((buffer) => (part.buffer = buffer)) };
    this.#parts.delete(name);
    this.#parts.set(name, part);
    if (this.#parts.size > KEPT_PARTS) this.#parts.delete([...this.#parts.keys()][0]);
    return part;
  }

  /** @param {string} name @returns {Promise<AudioBuffer>} */
  async #load(name) {
    const samples = new Int16Array(decodeBytes(this.track.inline[name] ?? (await this.#read(name))).buffer);
    const buffer = new AudioBuffer({ length: samples.length, sampleRate: this.track.rate });
    const channel = buffer.getChannelData(0);
    for (let i = 0; i < samples.length; i++) channel[i] = samples[i] / 32768;
    return buffer;
  }

  /** @param {string} name @returns {Promise<string>} */
  async #read(name) {
    const samples = await readScript(`${this.track.folder}/${name}.js`);
    if (!samples) throw new Error("The sound is missing: keep this page beside its .report folder, or its editor running.");
    return samples;
  }
}
