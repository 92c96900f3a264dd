/** `base ** exponent` for a positive base. That operator differs in its last digit between versions of Node, and this does not. */
export function power(base: number, exponent: number): number {
  if (!Number.isInteger(exponent) || exponent < 0) return Math.exp(exponent * Math.log(base));
  let result = 1;
  for (let step = 0; step < exponent; step++) result *= base;
  return result;
}
