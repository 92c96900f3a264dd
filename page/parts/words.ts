// Numbers and items in the user's own words and units.
import type { Id, Item } from '../../src/generated/types.js';
import { isCurrency } from '../../src/input/table/values/notation.js';
import { describeChange, without } from '../../src/support/changes.js';
import { tidy } from '../../src/support/decimal.js';
import type { Planned } from '../service/use-outcome.js';
import { isAtRest, minimizedIn, objectionsOf, type Pin, type Question, type Read } from '../state/index.js';
import { amountsUnder } from './columns.js';
import { CHOICES, TITLES } from './titles.js';

const NUMBERS = new Intl.NumberFormat('en', { maximumFractionDigits: 2 });
const SMALL_NUMBERS = new Intl.NumberFormat('en', { maximumSignificantDigits: 4 });

export function shown(number: number, unit = ''): string {
  const amount = Math.abs(unit === '%' ? 100 * number : number);
  const digits = (amount < 10 ? SMALL_NUMBERS : NUMBERS).format(amount);
  const text =
    isCurrency(unit) && /\p{Sc}/u.test(unit) ? unit + digits : `${digits}${/^%?$/.test(unit) ? '' : ' '}${unit}`;
  return number < 0 ? `−${text}` : text;
}

/** A tracker's wrapper says nothing to a reader. */
export function plainHeading(heading: string): string {
  return heading.replace(/^Custom field \((.*)\)$/i, '$1');
}

/** A kind of number, with its name and its unit. */
export interface Measure {
  readonly name: string;
  readonly show: (number: number) => string;
}

export function measureUnder(read: Read, heading: string): Measure {
  const unit = amountsUnder(read, heading)?.unit;
  return { name: plainHeading(heading), show: (number) => shown(number, unit) };
}

export function sizeOf(read: Read): Measure {
  const heading = read.reading?.columns.size;
  return heading ? measureUnder(read, heading) : { name: read.reading ? 'Items' : 'Size', show: shown };
}

/** What the plan is best in. Its `sign` is −1 where that is a cost, whose negative is the profit. */
export function valueOf(read: Read): Measure & { readonly sign: number } {
  const heading = read.reading?.columns.profit;
  if (read.request?.objective === 'size') return { ...sizeOf(read), sign: 1 };
  if (!heading) return { name: read.reading ? 'Items' : 'Profit', show: shown, sign: 1 };
  const cost = minimizedIn(read.parameters, heading);
  return { ...measureUnder(read, cost ?? heading), sign: cost ? -1 : 1 };
}

export function headlineOf(read: Read, profit: number): string {
  const { name, show, sign } = valueOf(read);
  return `${name} ${show(sign * profit)}`;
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

/** Gives a function that says how a selection differs from the plan, apart from the item `about`. */
export function comparisonWith({
  read,
  answer,
}: Planned): (other: { profit?: number; selected?: Id[] }, about?: Id) => string {
  const [name, value] = [namesIn(read), valueOf(read)];
  const namesOf = (ids: Id[] = [], others: Id[] = [], about?: Id): string[] =>
    without(ids, others).flatMap((id) => (id === about ? [] : `“${name(id)}”`));
  return ({ profit, selected }, about) => {
    const change = {
      loss: minus(answer.profit!, profit!),
      add: namesOf(selected, answer.selected, about),
      drop: namesOf(answer.selected, selected, about),
    };
    return describeChange(change, 4, value.show, `in ${value.name}`);
  };
}

export function describePin({ side, period }: Omit<Pin, 'id'>): string {
  return side === 'out' ? 'Out' : (period ?? 'In');
}

/** A line for each setting and each pin. */
export function describeQuestion(read: Read, { parameters, pins, scale }: Question): string[] {
  const name = namesIn(read);
  const objectionTo = objectionsOf(read.request!);
  const settings = Object.entries(parameters)
    .filter(([parameter]) => !isAtRest(parameter, read.source))
    .flatMap(([parameter, value]) => {
      const texts = parameter === 'period' ? [[value].flat().join(', ')] : [value].flat();
      const isChoice = (text: string): boolean => !parameter.endsWith('Column') && Object.hasOwn(CHOICES, text);
      return texts.map(
        (text) => `${TITLES[parameter as keyof typeof TITLES]}: ${isChoice(text) ? CHOICES[text] : text}`,
      );
    });
  return [
    ...settings,
    ...(scale === 100 ? [] : [`All capacities are scaled to ${scale}%`]),
    ...pins.filter((pin) => !objectionTo(pin)).map((pin) => `Pinned: ${name(pin.id)} (${describePin(pin)})`),
  ];
}
