import { decodeBytes } from "./sound.js";
/** @import { Sound } from "./sound.js" */
/** @import { Strip } from "./strip.js" */

/** Draws the waveform: from its outline, or from the samples once the outline is too coarse. */
export class Waveform {
  /** @param {Wave} wave @param {Sound | undefined} sound @param {() => void} redraw is called when samples arrive */
  constructor(wave, sound, redraw) {
    this.wave = wave;
    this.bounds = decodeBytes(wave.bounds);
    this.sound = sound;
    this.redraw = redraw;
  }

  /** @param {Strip} strip @param {string} version */
  draw(strip, version) {
    const { sound, wave } = this;
    const at = strip.scale * wave.step > 1 && sound?.samples(strip.view, version, this.redraw);
    if (sound && at) this.#trace(strip, sound.track.rate, (i) => at(i) / wave.peak, 0);
    else this.drawOutline(strip);
  }

  /** @param {Strip} strip */
  drawOutline(strip) {
    // Lows and highs alternate, so a column needs at least two.
    this.#trace(strip, 2 / this.wave.step, (i) => this.bounds[i] / 127, 1);
  }

  /** Fills the band between the lowest and highest value of each column of pixels.
   * @param {Strip} strip @param {number} rate values a second @param {(index: number) => number} at
   * @param {number} extra values that a column takes after its first, at least */
  #trace(strip, rate, at, extra) {
    const y = (/** @type {number} */ level) => strip.middle - (level * (strip.height - 6)) / 2;
    /** @type {number[][]} */
    const highs = [];
    /** @type {number[][]} */
    const lows = [];
    for (let x = strip.left; x <= strip.right; x++) {
      const first = Math.floor(strip.time(x) * rate);
      const last = Math.max(Math.floor(strip.time(x + 1) * rate), first + extra);
      let low = Infinity;
      let high = -Infinity;
      for (let i = first; i <= last; i++) {
        const level = at(i) || 0;
        low = Math.min(low, level);
        high = Math.max(high, level);
      }
      highs.push([x, y(high)]);
      lows.push([x, y(low)]);
    }
    strip.clipped(() => {
      strip.stroke("wave", 0.8, [highs.concat(lows.reverse())]);
      strip.pen.fill();
    });
  }
}
