// The API's sentences and formulas, as the controls write them. Only the service reads them.
import type { Stated, StatedColumn, StatedLimit } from '../../src/generated/types.js';
import { isSameText } from '../../src/support/words.js';
import type { Settings } from './plan.js';

export type LimitParts = Omit<StatedLimit, 'text' | 'groups' | 'per'> & { readonly per?: string[] };

/** What the service has made of the settings. */
interface Understood {
  readonly stated?: Stated;
}

const quoted = (word: string): string => `"${word.replaceAll('"', '""')}"`;

export function askingFor(column: string, word: string): Required<StatedLimit>['where'] {
  return { formula: `[${column}]=${quoted(word)}`, column, word };
}

export function sentenceOf({ side, amount, shareOf, measure, per = [], where, periods, except }: LimitParts): string {
  return [
    side,
    amount,
    shareOf && (shareOf === 'all' ? 'of all' : 'of'),
    measure ? `[${measure}]` : 'items',
    ...per.map((heading) => `per [${heading}]`),
    where && `where ${where.formula}`,
    except ? 'in each period' : periods && `in ${periods.join(', ')}`,
    except?.length && `except ${except.join(', ')}`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** A computed column's heading ends at the first colon, and must fit in brackets. */
export function usableHeading(text: string): string {
  return text.replace(/[:[\]]/g, '').trim();
}

export function computedUnder(read: Understood | undefined, heading = ''): StatedColumn | undefined {
  return read?.stated?.columns.findLast((own) => isSameText(own.heading, heading));
}

/** The computed columns with this one. It takes the place of any with its heading, since later ones may use that. */
export function withComputed(
  read: Understood | undefined,
  { column = [] }: Settings,
  heading: string,
  formula: string,
): string[] {
  const place = column.lastIndexOf(computedUnder(read, heading)?.text ?? '');
  return place < 0 ? [...column, `${heading}:${formula}`] : column.with(place, `${heading}:${formula}`);
}

/** The changes that remove a computed column, and free any role that was given to it. */
export function withoutComputed(parameters: Settings, { text, heading }: StatedColumn): Settings {
  const roles = Object.entries(parameters).filter(([name, value]) => name.endsWith('Column') && value === heading);
  return {
    ...Object.fromEntries(roles.map(([name]) => [name, undefined])),
    column: parameters.column?.filter((own) => own !== text),
  };
}

export function switchOf(heading: string, numbers: [word: string, number: string][]): string {
  return `SWITCH([${heading}],${numbers.map(([word, number]) => `${quoted(word)},${number}`).join(',')})`;
}

/** The column whose total is kept least, if a computed one is only its negative. Format 1 says a cheapest plan in that way. */
export function negatedIn(computed: StatedColumn | undefined): string | undefined {
  const [term, other] = computed?.sum ?? [];
  return !other && term?.weight === -1 ? term.column : undefined;
}
