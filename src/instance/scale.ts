// The solver adds whole numbers only. One kind of amount, such as the sizes, is made whole by one power of ten: exactly
// where the total then stays within 53 bits, and otherwise by rounding, whose errors are added up and stated.
import { commonDivisor, floats, magnitude } from '../support/arrays.js';
import { shifted, wholeAt } from '../support/decimal.js';

/** The share by which reading a number and moving its point can change it, with room to spare. */
const NOISE = 2 ** -50;
/** The share by which a limit that a program has added up may fall short of the one on paper. */
const SLACK = 2 ** -40;
/** A rounded total gets over a tenth of this many units for each amount, so it is off by under 10⁻⁸. */
const UNITS_PER_AMOUNT = 2e9;
const LEAST_UNITS = 1e12;
/** The largest of some rounded factors gets at least this many units. */
const UNITS_PER_FACTOR = 1e10;

/** One kind of amount in whole units. */
export class Scale {
  constructor(
    /** The amounts. Their absolute values have a total under 2⁵³. */
    readonly whole: Float64Array,
    /** That total, with every copy counted. */
    private readonly total: number,
    /** A unit is 10 to the power −`places`. */
    private readonly places: number,
    /** The most, in units, by which a sum of whole amounts can be above the true one. */
    private readonly excess = 0,
    /** The same for below. */
    private readonly shortfall = 0,
    /** Where amounts are spread over periods, a unit is smaller by this factor, so that thirds add up. */
    readonly divisor = 1,
  ) {}

  get isExact(): boolean {
    return this.excess + this.shortfall === 0;
  }

  /** A number of units as the caller would write it. */
  restore(units: number): number {
    return shifted(units / this.divisor, -this.places);
  }

  /** The same unit for other amounts, whose total is no larger. */
  with(whole: Float64Array, divisor = this.divisor): Scale {
    return new Scale(whole, this.total, this.places, this.excess, this.shortfall, divisor);
  }

  /** The most by which a total can be off. */
  get tolerance(): number {
    return this.stated(this.excess + this.shortfall);
  }

  /**
   * The most units that a sum may have if it is to keep `limit`, and by how much it may then overstep that. No sum that
   * keeps the limit on paper is lost. With `isStrict`, the limit counts to its last digit.
   */
  atMost(limit: number, isStrict: boolean): { units: number; tolerance: number } {
    const { total } = this;
    const point = shifted(limit, this.places) * this.divisor;
    if (Math.abs(point) > 2 * total + 1) return { units: point > 0 ? total : -total - 1, tolerance: this.tolerance };
    const slack = SLACK * Math.abs(point);
    if (!this.isExact) {
      const units = Math.min(total, Math.floor(point + this.excess + slack));
      return { units, tolerance: this.stated(this.excess + this.shortfall + slack) };
    }

    let below = Math.min(total, Math.floor(point) + 2);
    while (below >= -total && this.restore(below) > limit) below--;
    const isNearlyWhole = below < total && this.restore(below) < limit && below + 1 - point <= slack;
    if (isStrict || !isNearlyWhole || exactScale(Float64Array.of(limit), undefined, this.restore(total))) {
      return { units: below, tolerance: 0 };
    }
    return { units: below + 1, tolerance: this.stated(slack) };
  }

  /** The same for the fewest units. */
  atLeast(limit: number, isStrict: boolean): { units: number; tolerance: number } {
    const mirrored = new Scale(this.whole, this.total, this.places, this.shortfall, this.excess, this.divisor);
    const { units, tolerance } = mirrored.atMost(-limit, isStrict);
    return { units: 0 - units, tolerance };
  }

  /**
   * Each amount times each factor, factor by factor, rounded up if need be. So that sums over plans stay exact, `swing`
   * times the total is within 53 bits. It rounds the factors alone where that is fine enough, which keeps ties and common
   * divisors. `given` are the amounts as the caller wrote them. O(amounts × factors).
   */
  times(factors: Float64Array, swing: number, given: Float64Array): Scale {
    const { length } = given;
    const [units, largest] = [magnitude(this.whole) || 1, Math.max(...factors)];
    const products = floats(length * factors.length);
    const fill = (productOf: (index: number, factor: number) => number): Float64Array => {
      for (let at = 0; at < products.length; at++) products[at] = productOf(at % length, Math.floor(at / length)) + 0;
      return products;
    };
    if (largest === 0 || magnitude(given) === 0) return new Scale(products, 0, 0);
    const exact = this.isExact && exactScale(factors, undefined, 2 * swing * units);
    if (exact) {
      fill((index, factor) => this.whole[index] * exact.whole[factor]);
      return new Scale(products, shifted(swing, exact.places) * units, this.places + exact.places, 0, 0, this.divisor);
    }
    const digits = Math.min(finestPlaces(swing * units, 2 ** 52), finestPlaces(largest, 100 * UNITS_PER_FACTOR));
    if (this.isExact && shifted(largest, digits) >= UNITS_PER_FACTOR) {
      const finer = factors.map((factor) => shifted(factor, digits));
      fill((index, factor) => this.whole[index] * (this.whole[index] > 0 ? Math.ceil : Math.floor)(finer[factor]));
      return new Scale(products, shifted(swing, digits) * units, this.places + digits, units, 0, this.divisor);
    }
    const total = swing * magnitude(given);
    const places = finestPlaces(total, Math.min(2 ** 52, (10 * UNITS_PER_FACTOR * length * swing) / largest));
    fill((index, factor) => Math.ceil(shifted(given[index] * factors[factor], places)));
    const noise = NOISE * shifted(total, places);
    return new Scale(products, shifted(total, places), places, length + noise, noise);
  }

  /** An error in the caller's unit, rounded up to two digits. */
  private stated(units: number): number {
    return Number(this.restore(1.06 * units).toPrecision(2));
  }
}

/** The most places at which `total` is no more than `units`. */
function finestPlaces(total: number, units: number): number {
  const places = Math.floor(Math.log10(units) - Math.log10(total)) + 1;
  return shifted(total, places) <= units ? places : places - 1;
}

/** The scale that makes all `amounts` whole while `total` stays within 53 bits, if there is one. Linear. */
export function exactScale(
  amounts: Float64Array,
  copies: Float64Array | undefined,
  total = magnitude(amounts, copies),
): Scale | undefined {
  const finest = total > 0 ? finestPlaces(total, 2 ** 53 * (1 + SLACK)) : 0;
  let places = finest >= 0 ? 0 : finest - 16;
  for (let index = 0; index < amounts.length; index++) {
    if (places === 0 && Number.isInteger(amounts[index])) continue;
    while (Number.isNaN(wholeAt(amounts[index], places))) if (++places > finest) return undefined;
  }
  const whole = places === 0 ? amounts : amounts.map((amount) => wholeAt(amount, places));
  const units = magnitude(whole, copies);
  return units <= Number.MAX_SAFE_INTEGER ? new Scale(whole, units, places) : undefined;
}

/** The same where each amount is first divided into its `parts`. The unit is divided by their least common multiple. */
export function exactScaleOfParts(amounts: Float64Array, parts: Float64Array, copies: Float64Array): Scale | undefined {
  let divisor = 1;
  for (const count of new Set(parts))
    if ((divisor *= count / commonDivisor([divisor, count])) > Number.MAX_SAFE_INTEGER) return undefined;
  const scale = exactScale(
    amounts,
    copies.map((count, index) => (count * divisor) / parts[index]),
  );
  return scale?.with(
    scale.whole.map((whole, index) => whole * (divisor / parts[index])),
    divisor,
  );
}

/**
 * Rounds the amounts with `round`, except that one within noise of a whole number of units becomes that number. So
 * 1.1 × 3 as a program computes it is 3.3, and is solved as quickly. Linear.
 */
export function roundedScale(
  amounts: Float64Array,
  copies: Float64Array | undefined,
  round: (units: number) => number,
): Scale {
  const total = magnitude(amounts, copies);
  if (total === 0) return new Scale(amounts, 0, 0);
  const count = copies ? magnitude(copies) : amounts.length;
  const places = finestPlaces(total, Math.min(2 ** 52, Math.max(LEAST_UNITS, UNITS_PER_AMOUNT * count)));
  const whole = floats(amounts.length);
  let excess = NOISE * shifted(total, places);
  let shortfall = excess;
  let spareZeros = 15;
  for (let index = 0; index < amounts.length; index++) {
    const units = shifted(amounts[index], places);
    const nearest = Math.round(units);
    whole[index] = (Math.abs(units - nearest) <= NOISE * Math.abs(units) ? nearest : round(units)) + 0;
    excess += (copies?.[index] ?? 1) * Math.max(0, whole[index] - units);
    shortfall += (copies?.[index] ?? 1) * Math.max(0, units - whole[index]);
    while (whole[index] % shifted(1, spareZeros) !== 0) spareZeros--;
  }
  const coarse = (units: number): number => shifted(units, -spareZeros);
  return new Scale(
    whole.map(coarse),
    coarse(magnitude(whole, copies)),
    places - spareZeros,
    coarse(excess),
    coarse(shortfall),
  );
}
