// The API's limit sentences and formulas, as the controls write them and read them back.
import { isSameText } from '../../src/support/words.js';
import type { Settings } from './plan.js';

const TEXT = String.raw`"((?:[^"]|"")*)"`;
const EACH_PERIOD = ' in each period';
const TEAM_CAPACITY = new RegExp(
  String.raw`^at most (.+?) (?:\[(.+?)\]|items) where \[(.+?)\]=${TEXT}(${EACH_PERIOD})?$`,
  's',
);

const quoted = (word: string): string => `"${word.replaceAll('"', '""')}"`;
const unquoted = (text: string): string => text.replaceAll('""', '"');

export interface LimitParts {
  readonly side: string;
  readonly amount: string;
  /** The heading of what is added up. Without it, items are counted. */
  readonly measure?: string;
  readonly isShare?: boolean;
  /** With a `word` the limit is on the rows that have it under this heading, and without one it is on each word's rows. */
  readonly by?: string;
  readonly word?: string;
  readonly isInEachPeriod?: boolean;
}

export function sentenceOf({ side, amount, measure, isShare, by, word, isInEachPeriod }: LimitParts): string {
  const extent = isShare ? `${amount.replace(/\s*%$/, '')}% of` : amount;
  const scope = !by ? '' : word === undefined ? ` per [${by}]` : ` where [${by}]=${quoted(word)}`;
  return `${side} ${extent} ${measure ? `[${measure}]` : 'items'}${scope}${isInEachPeriod ? EACH_PERIOD : ''}`;
}

/** The limit, if the sentence gives one word of a column a capacity. */
export function teamCapacityIn(sentence: string): LimitParts | undefined {
  const [, amount, measure, by, word, period] = TEAM_CAPACITY.exec(sentence) ?? [];
  if (amount === undefined || /%\s*of(?: all)?$/.test(amount)) return undefined;
  return { side: 'at most', amount, measure, by, word: unquoted(word), isInEachPeriod: period !== undefined };
}

/** Whether the sentence ends in periods. Headings and quoted words do not count. */
export function isForPeriods(sentence: string): boolean {
  return /(?:\bitems?|_)[^]*\sin\s/i.test(sentence.replace(new RegExp(String.raw`\[[^\]]*\]|${TEXT}`, 'g'), '_'));
}

/** A computed column's heading ends at the first colon, and must fit in brackets. */
export function usableHeading(text: string): string {
  return text.replace(/[:[\]]/g, '').trim();
}

export function headingOf(computed: string): string {
  return computed.split(':')[0].trim();
}

export function formulaOf({ column = [] }: Settings, heading: string): string | undefined {
  return column.findLast((own) => isSameText(headingOf(own), heading))?.replace(/^[^:]*:/, '');
}

/** The computed columns with this one. It takes the place of any with its heading, since later ones may use that. */
export function withComputed({ column = [] }: Settings, heading: string, formula: string): string[] {
  const place = column.findLastIndex((own) => isSameText(headingOf(own), heading));
  return place < 0 ? [...column, `${heading}:${formula}`] : column.with(place, `${heading}:${formula}`);
}

export function switchOf(heading: string, numbers: [word: string, number: string][]): string {
  return `SWITCH([${heading}],${numbers.map(([word, number]) => `${quoted(word)},${number}`).join(',')})`;
}

/** The words of such a formula, with their numbers. */
export function numbersIn(formula = ''): [word: string, number: string][] {
  return [...formula.matchAll(new RegExp(`,${TEXT},([^,)]+)`, 'g'))].map(([, word, number]) => [
    unquoted(word),
    number,
  ]);
}

/** The column whose total is kept least, if the value is only its negative. */
export function minimizedIn(parameters: Settings, valueHeading = ''): string | undefined {
  return /^-\[([^\]]+)\]$/.exec(formulaOf(parameters, valueHeading) ?? '')?.[1];
}

export interface TypedPeriod {
  readonly name: string;
  readonly capacity: string;
}

export function periodsIn({ period = [] }: Settings): TypedPeriod[] {
  return period.map((text) => ({ name: text.split(':')[0], capacity: text.replace(/^[^:]*:?/, '') }));
}

export function periodText({ name, capacity }: TypedPeriod): string {
  return capacity ? `${name}:${capacity}` : name;
}
