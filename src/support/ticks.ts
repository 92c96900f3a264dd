// The marks on the axis of a chart. The pictures and the page share this.

/** Round values that span `low` to `high`. Where the next round value is past the largest number, that takes its place. */
export function ticksOf(low: number, high: number): number[] {
  const rough = Math.max(1e-300, high / 6 - low / 6 || (Math.abs(high) || 1) / 6);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough)!;
  const first = Math.floor(low / step);
  const count = Math.max(1, Math.ceil(high / step) - first);
  return Array.from({ length: count + 1 }, (_, index) => Number(((first + index) * step).toPrecision(12))).map(
    (tick) => (Number.isFinite(tick) ? tick : Math.sign(tick) * Number.MAX_VALUE),
  );
}

/** How far along the ticks a value is, from 0 to 1. The halves keep the differences finite. */
export function shareAlong(ticks: number[], value: number): number {
  return (value / 2 - ticks[0] / 2) / (ticks.at(-1)! / 2 - ticks[0] / 2);
}
