/** The powers of ten that a double holds exactly. */
const POWERS = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

/** `value` times 10 to the power `places`, rounded once. */
export function shifted(value: number, places: number): number {
  if (places >= 0 && places < POWERS.length) return value * POWERS[places];
  if (places < 0 && -places < POWERS.length) return value / POWERS[-places];
  return Number.isFinite(value) ? movePoint(value, places) : value;
}

/** The number that is written like `value`, with its point moved right by `places`: 0.07 and 2 give just 7. */
export function movePoint(value: number, places: number): number {
  const [digits, exponent] = value.toExponential().split('e');
  return Number(`${digits}e${Number(exponent) + places}`);
}

/** The whole number that stands for `value` in units of 10 to the power −`places`, or NaN if there is none. */
export function wholeAt(value: number, places: number): number {
  const nearest = Math.round(shifted(value, places));
  if (shifted(nearest, -places) === value) return nearest + 0;
  if (shifted(nearest + 1, -places) === value) return nearest + 1;
  return shifted(nearest - 1, -places) === value ? nearest - 1 : NaN;
}

/**
 * A result of arithmetic without the noise of binary fractions, so that 0.1 × 3 is 0.3. It becomes the nearest number of
 * twelve digits, counted from those of `magnitude`, only if rounding errors explain the difference. So 2/3 stays.
 */
export function tidy(value: number, magnitude = Math.abs(value)): number {
  if (Number.isInteger(value) || !Number.isFinite(value)) return value;
  const places = 12 - Math.ceil(Math.log10(magnitude));
  const near = shifted(Math.round(shifted(value, places)), -places);
  return Math.abs(near - value) <= 2 * Number.EPSILON * magnitude ? near : value;
}
