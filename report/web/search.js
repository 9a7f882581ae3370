/** Returns the first index below count that passes a test, or count. Those after it must pass too.
 * @param {number} count @param {(index: number) => boolean} test */
export function firstIndex(count, test) {
  let low = 0;
  for (let high = count; low < high; ) {
    const middle = (low + high) >>> 1;
    if (test(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** @param {number} x @param {number} low @param {number} high */
export function clamp(x, low, high) {
  return Math.min(Math.max(x, low), high);
}

/** Returns the index of the item that is nearest to a time, or -1, and how far from it.
 * @param {Tier} tier @param {number} time */
export function nearestItem({ starts, ends }, time) {
  if (ends.length === 0) return { index: -1, distance: Infinity };
  const next = Math.min(firstIndex(ends.length, (i) => ends[i] > time), ends.length - 1);
  const previous = Math.max(next - 1, 0);
  /** @param {number} i */
  const distance = (i) => Math.max(starts[i] - time, time - ends[i], 0);
  const index = distance(previous) < distance(next) ? previous : next;
  return { index, distance: distance(index) };
}

/** Returns a contour's f0 at a time, as package stylize defines it.
 * @param {Contour} contour @param {number} time */
export function contourAt({ points, straight }, time) {
  const next = firstIndex(points.length, (i) => points[i][0] > time);
  const [start, from] = points[Math.max(next - 1, 0)];
  const [end, to] = points[Math.min(next, points.length - 1)];
  const share = end > start ? (time - start) / (end - start) : 0;
  if (straight) return from * (to / from) ** share;
  return share <= 0.5 ? from + 2 * (to - from) * share ** 2 : to - 2 * (to - from) * (1 - share) ** 2;
}
