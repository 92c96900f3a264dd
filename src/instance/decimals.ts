import { invalid } from '../support/errors.js';

const LARGEST_SCALE = 1e6;

/**
 * The largest scaled number that survives the way in and out. With decimals that is 2⁵²: past it, two neighboring
 * decimals can share one double, and an answer would be misprinted.
 */
function largestExact(scale: number): number {
  return scale === 1 ? Number.MAX_SAFE_INTEGER : 2 ** 52;
}

/** The whole number that `value` becomes under `scale`, or NaN. */
function scaled(value: number, scale: number): number {
  const nearest = Math.round(value * scale);
  if (nearest / scale === value) return nearest + 0;
  if ((nearest + 1) / scale === value) return nearest + 1;
  return (nearest - 1) / scale === value ? nearest - 1 : NaN;
}

/** Multiplies `values` in place by the least power of ten that makes them all whole, and returns that power. Linear. */
export function scaleToIntegers(values: Float64Array, pointerOf: (index: number) => string): number {
  let scale = 1;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    while (!Number.isInteger(value) && Number.isNaN(scaled(value, scale)) && Math.abs(value * scale) < 2 ** 53) {
      if ((scale *= 10) <= LARGEST_SCALE) continue;
      throw invalid(pointerOf(index), `${value} has more than six decimal places. Round it, or use a smaller unit.`);
    }
  }
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (scale > 1) values[index] = scaled(value, scale);
    if (Math.abs(values[index]) <= largestExact(scale)) continue;
    const context = scale > 1 ? ` beside numbers with ${Math.log10(scale)} decimal places` : '';
    throw invalid(pointerOf(index), `${value} cannot be held exactly in 53 bits${context}. Round to a larger unit.`);
  }
  return scale;
}

export function checkTotal(total: number, scale: number, name: string): void {
  if (total <= largestExact(scale)) return;
  throw invalid('/items', `The total of the ${name} cannot be held exactly in 53 bits. Round them to a larger unit.`);
}
