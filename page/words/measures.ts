// Numbers and items in the user's own words and units.
import type { Id, Item } from '../../src/generated/types.js';
import { tidy } from '../../src/support/decimal.js';
import { plainHeading, shown } from '../../src/support/units.js';
import { amountsUnder } from '../parts/columns.js';
import type { Planned } from '../service/use-outcome.js';
import { budgetOf, computedUnder, goalsOf, negatedIn, totalOf, type Read } from '../state/index.js';

/** A kind of number, with its name and its unit. */
export interface Measure {
  readonly name: string;
  readonly unit?: string;
  readonly show: (number: number) => string;
}

/** Its `sign` is −1 where it is a cost, whose negative is the profit. */
export interface SignedMeasure extends Measure {
  readonly sign: number;
}

export function measureUnder(read: Read, heading: string): Measure {
  const unit = amountsUnder(read, heading)?.unit;
  return { name: plainHeading(heading), unit, show: (number) => shown(number, unit) };
}

export function sizeOf(read: Read): Measure {
  const heading = read.reading?.columns.size;
  return heading ? measureUnder(read, heading) : { name: read.reading ? 'Items' : 'Size', show: shown };
}

export function valueOf(read: Read): SignedMeasure {
  const heading = read.reading?.columns.profit;
  if (read.request?.objective === 'size') return { ...sizeOf(read), sign: 1 };
  if (!heading) return { name: read.reading ? 'Items' : 'Profit', show: shown, sign: 1 };
  const cost = negatedIn(computedUnder(read, heading));
  return { ...measureUnder(read, cost ?? heading), sign: cost ? -1 : 1 };
}

/** What each goal adds up. */
export function goalMeasuresOf(read: Read): SignedMeasure[] {
  return goalsOf(read).map((goal, place) => {
    const total = totalOf(goal);
    const { measure, where } = read.stated?.goals.at(place) ?? {};
    if (total === 'profit') return valueOf(read);
    if (total === 'size') return { ...sizeOf(read), sign: 1 };
    const name = where ? 'Must-haves' : budgetOf(goal);
    return { ...(measure ? measureUnder(read, measure) : { name, show: shown }), sign: 1 };
  });
}

export function describeAmount({ name, show, sign }: SignedMeasure, total: number): string {
  return `${name} ${show(sign * total)}`;
}

/** A plan's total in its main goal. */
export function headlineOf({ read, main }: Planned, totals: number[]): string {
  return describeAmount(goalMeasuresOf(read)[main], totals[main]);
}

/** The first less the second, without the noise of binary fractions. */
export function minus(first: number, second: number): number {
  return tidy(first - second, Math.abs(first) + Math.abs(second));
}

export function nameOf({ id, label }: Item): string {
  return label || `${id}`;
}

/** Gives an item's name from its id. */
export function namesIn(...reads: (Read | undefined)[]): (id: Id) => string {
  const names = new Map(
    reads.flatMap((read) => read?.request?.items ?? []).map((item) => [`${item.id}`, nameOf(item)]),
  );
  return (id) => names.get(`${id}`) ?? `${id}`;
}
