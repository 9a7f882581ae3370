import { clamp } from "./search.js";
/** @import { Sound } from "./sound.js" */
/** @import { Strip } from "./strip.js" */

const SPECTRUM_WINDOW = 0.007; // s, of a Hann window: wide-band
const SPECTRUM_SIZE = 256; // samples, which is more than the window at any rate that a page has
const SPECTRUM_TOP = 5000; // Hz
const SPECTRUM_RANGE = 55; // dB from full ink to none
const SPECTRUM_HEADROOM = 38; // dB by which the strongest band of speech lies under its waveform's peak
const WIDEST_SPECTROGRAM = 30; // s

/** Draws the spectrogram of the recording, which it works out from the samples in view. */
export class Spectrogram {
  #image = document.createElement("canvas");
  #drawn = "";

  /** @param {Sound} sound @param {number} peak of the waveform @param {() => void} redraw is called when samples arrive */
  constructor(sound, peak, redraw) {
    this.sound = sound;
    this.peak = peak;
    this.redraw = redraw;
  }

  /** @param {Strip} strip */
  draw(strip) {
    const { view, pen } = strip;
    const { rate } = this.sound.track;
    const top = Math.min(SPECTRUM_TOP, rate / 2);
    strip.caption(`${top / 1000} kHz`, strip.top + 8);
    if (view.end - view.start > WIDEST_SPECTROGRAM) {
      pen.textAlign = "center";
      return pen.fillText("zoom in for the spectrogram", strip.left + strip.width / 2, strip.middle);
    }
    strip.ink("text");
    const key = [view.start, view.end, strip.width, pen.fillStyle].join();
    if (key !== this.#drawn) {
      const at = this.sound.samples(view, undefined, this.redraw);
      if (!at) return;
      this.#paint(strip, at, Math.floor((top / rate) * SPECTRUM_SIZE));
      this.#drawn = key;
    }
    pen.drawImage(this.#image, strip.left, strip.top, strip.width, strip.height);
  }

  /** @param {Strip} strip @param {(index: number) => number} at @param {number} rows */
  #paint(strip, at, rows) {
    const { rate } = this.sound.track;
    const columns = Math.max(Math.round(strip.width), 1);
    const length = Math.round(SPECTRUM_WINDOW * rate);
    const weights = Array.from({ length }, (_, i) => Math.sin((Math.PI * (i + 0.5)) / length) ** 2 / length / this.peak);
    const pixels = new ImageData(columns, rows);
    const [real, imaginary] = [new Float32Array(SPECTRUM_SIZE), new Float32Array(SPECTRUM_SIZE)];
    for (let column = 0; column < columns; column++) {
      const first = Math.round(strip.time(strip.left + column + 0.5) * rate - length / 2);
      real.fill(0);
      imaginary.fill(0);
      // Taking the sample before lifts the spectrum by 6 dB an octave.
      for (let i = 0; i < length; i++) real[REVERSED[i]] = weights[i] * (at(first + i) - 0.97 * at(first + i - 1));
      transform(real, imaginary);
      for (let bin = 0; bin < rows; bin++) {
        const level = 10 * Math.log10(real[bin] ** 2 + imaginary[bin] ** 2) + SPECTRUM_HEADROOM;
        pixels.data[4 * ((rows - 1 - bin) * columns + column) + 3] = 255 * clamp(1 + level / SPECTRUM_RANGE, 0, 1) ** 2;
      }
    }
    Object.assign(this.#image, { width: columns, height: rows });
    const pen = /** @type {CanvasRenderingContext2D} */ (this.#image.getContext("2d"));
    pen.putImageData(pixels, 0, 0);
    pen.globalCompositeOperation = "source-in";
    pen.fillStyle = strip.pen.fillStyle;
    pen.fillRect(0, 0, columns, rows);
  }
}

const REVERSED = Array.from({ length: SPECTRUM_SIZE }, (_, i) => parseInt([...(i + SPECTRUM_SIZE).toString(2)].slice(1).reverse().join(""), 2));
const COSINES = Float32Array.from({ length: SPECTRUM_SIZE }, (_, i) => Math.cos((2 * Math.PI * i) / SPECTRUM_SIZE));

/** Takes the Fourier transform in place, of samples in bit-reversed order.
 * @param {Float32Array} real @param {Float32Array} imaginary */
function transform(real, imaginary) {
  for (let half = 1; half < SPECTRUM_SIZE; half *= 2) {
    for (let k = 0; k < half; k++) {
      const turn = (k * SPECTRUM_SIZE) / (2 * half);
      const cosine = COSINES[turn];
      const sine = COSINES[turn + SPECTRUM_SIZE / 4];
      for (let a = k, b = k + half; b < SPECTRUM_SIZE; a += 2 * half, b += 2 * half) {
        const x = real[b] * cosine - imaginary[b] * sine;
        const y = real[b] * sine + imaginary[b] * cosine;
        real[b] = real[a] - x;
        imaginary[b] = imaginary[a] - y;
        real[a] += x;
        imaginary[a] += y;
      }
    }
  }
}
