// From a table's parameters and its columns of dates to periods.
import type { Budgets, Period } from '../../../generated/types.js';
import type { Columns } from '../../../instance/columns.js';
import { MOST_PERIODS } from '../../../instance/timeline.js';
import { movePoint } from '../../../support/decimal.js';
import { quote, quoteAll } from '../../../support/errors.js';
import { power } from '../../../support/power.js';
import { folded, listed } from '../../../support/words.js';
import { badParameter, type Parameters } from '../../parameters.js';
import { modesIn, type Grid } from '../cells/cells.js';
import type { Circumstances } from '../circumstances.js';
import { OPEN, withParts, type Rows } from '../extent/rows.js';
import type { Demands } from '../limits/demands.js';
import type { Usage } from '../roles/roles.js';
import { readAmount } from '../values/amount.js';
import { sizesIn, type Values } from '../values/values.js';
import { warnOfProportion } from './proportion.js';

const FOR_PERIODS = [
  'periodCapacity',
  'pastPeriod',
  'discount',
  'earliestColumn',
  'latestColumn',
  'startsInColumn',
  'durationColumn',
  'stageColumn',
  'spread',
] as const;

/** A period as it was typed. `parameter` is the one that gave its capacity. */
interface Typed {
  readonly name: string;
  readonly capacity: string | undefined;
  readonly parameter: string;
}

/** Undefined if there are none. */
export function typedPeriods(parameters: Parameters): Typed[] | undefined {
  const { period: texts, periods: count, periodCapacity } = parameters;
  if (texts && count !== undefined) throw badParameter('periods', 'It stands beside `period`. Keep one of them.');
  if (count !== undefined && !(Number.isInteger(count) && count >= 1 && count <= MOST_PERIODS))
    throw badParameter('periods', `${count} is no number of periods. Give a whole number from 1 to ${MOST_PERIODS}.`);
  const all = texts ?? (count && Array.from({ length: count }, (_, period) => `${period + 1}`));
  if (!all) {
    const idle = FOR_PERIODS.find((name) => (parameters[name] || 'none') !== 'none');
    if (idle) throw badParameter(idle, 'The plan has no periods. Set `periods` or `period`, or remove it.');
    return undefined;
  }
  if (all.length > MOST_PERIODS)
    throw badParameter('period', `It is given ${all.length} times. Give at most ${MOST_PERIODS}.`);
  const names = new Set<string>();
  return all.map((text) => {
    // A name may have a colon of its own, and so may a capacity such as 40:30.
    const [, name = text, capacity] = /^(.*?):\s*([^\d:]{0,4}\d[^:]*(?::\d\d){0,2}|)$/s.exec(text.slice(0, 1000)) ?? [];
    if (!name.trim()) throw badParameter('period', `${quote(text)} has no name. Write it like Q1:20.`);
    if (name === text && text.includes(':'))
      throw badParameter(
        'period',
        `In ${quote(text)}, no capacity follows the colon. Write it like Q1:20, or end a name that has a colon with one more.`,
      );
    if (names.size === names.add(keyOfPeriod(name)).size)
      throw badParameter('period', `Two periods are named ${quote(name.trim())}. Give each its own name.`);
    return {
      name: name.trim(),
      capacity: capacity || periodCapacity,
      parameter: capacity ? 'period' : 'periodCapacity',
    };
  });
}

/** Whether the sizes have a limit. */
export function hasCapacity(parameters: Parameters): boolean {
  return (
    parameters.capacity !== undefined || (typedPeriods(parameters) ?? []).some(({ capacity }) => capacity !== undefined)
  );
}

/** Each gets its budgets from the `demands`. */
export function readPeriods(
  table: Circumstances & Usage,
  values: Values,
  rows: Rows,
  demands: Demands,
): Period[] | undefined {
  const { parameters, warnings } = table;
  const typed = typedPeriods(parameters);
  if (!typed) return undefined;
  checkSummaries(table, rows);
  const rate = readDiscount(parameters.discount);
  const budgets = typed.map((_, period) => demands.budgetsIn(period));
  const hasBudgets = (own: Budgets): boolean => Object.keys(own).length > 0;
  if (typed.length > 1 && parameters.discount === undefined)
    warnings.note(
      'periods',
      'Without a `discount`, time has no value: an item earns the same in every period. Set one, such as 10%, to bring the best items forward.',
    );
  if (!budgets.some(hasBudgets) && typed.every(({ capacity }) => capacity === undefined))
    warnings.stress(
      'periods',
      'No period has a limit of its own. Set `periodCapacity`, or end a `limit` with "in each period".',
    );
  const sizes = sizesIn(values);
  return typed.map(({ name, capacity: text, parameter }, period) => {
    const capacity = text === undefined ? text : readAmount(parameter, text, sizes, values.convention, warnings);
    if (capacity! < 0) throw badParameter(parameter, `${text} is out of range: a capacity must be at least 0.`);
    if (capacity && values.numbers.size)
      warnOfProportion(`The capacity in \`${parameter}\``, capacity, sizes, table, rows);
    return {
      name,
      ...(capacity !== undefined && { capacity }),
      ...(rate !== 0 && { factor: 1 / power(1 + rate, period) }),
      ...(hasBudgets(budgets[period]) && { budgets: budgets[period] }),
    };
  });
}

/** A summary needs its parts by arcs, and a lag holds on all arcs. */
function checkSummaries({ parameters }: Circumstances, { summaries }: Rows): void {
  const { lag = 0, constraint = 'all-neighbors' } = parameters;
  if (summaries && (lag > 0 || constraint !== 'all-neighbors'))
    throw badParameter(
      lag > 0 ? 'lag' : 'constraint',
      'With it, a summary would not be done in the same period as its last part. Remove it, or set `summaries` to false.',
    );
}

function readDiscount(text = '0'): number {
  const [, digits, percent] = /^\s*(\d{1,9}(?:[.,]\d{1,20})?|\.\d{1,20})\s*(%)?\s*$/.exec(text.normalize('NFKC')) ?? [];
  const number = Number(digits?.replace(',', '.'));
  if (percent) return movePoint(number, -2);
  if (number < 1) return number;
  throw badParameter(
    'discount',
    `${quote(text)} is no rate. Write it with its sign, like ${number >= 1 ? digits : 10}%.`,
  );
}

/**
 * The periods that the items' cells name. An empty cell names none. No part comes before its summary's earliest. What was due
 * in a period that is over is due in the first.
 */
export function readWindows(
  { parameters, roles, cells, faults, warnings }: Circumstances & Grid & Usage,
  rows: Rows,
): Pick<Columns, 'earliest' | 'latest' | 'startsIn'> {
  const { lines, fate, summaries } = rows;
  const names = typedPeriods(parameters)?.map(({ name }) => name) ?? [];
  const periodOf = new Map(names.map((name, period) => [keyOfPeriod(name), period]));
  const past = new Set(parameters.pastPeriod?.map(keyOfPeriod));
  const isPast = (text: string): boolean => past.has(keyOfPeriod(text)) && !periodOf.has(keyOfPeriod(text));
  const overdue: string[] = [];
  const complain = (item: number, role: 'earliest' | 'latest' | 'startsIn', detail: string): undefined => {
    if (fate[lines[item]] === OPEN)
      faults.add(`/items/${item}/${role}`, cells.rows[lines[item]], roles[role][0].heading, detail);
    return undefined;
  };
  const periodIn = (text: string, item: number, role: 'earliest' | 'latest' | 'startsIn'): number | undefined => {
    const period = periodOf.get(keyOfPeriod(text));
    if (period !== undefined || /^[-–—]?$/.test(text)) return period;
    if (isPast(text) && role !== 'startsIn') {
      if (role === 'latest' && fate[lines[item]] === OPEN) overdue.push(`row ${cells.rows[lines[item]]}`);
      return 0;
    }
    return complain(
      item,
      role,
      `${quote(text)} is no period. Enter one of ${quoteAll(names)}, or leave the cell empty.`,
    );
  };
  const [earliest, latest] = (['earliest', 'latest'] as const).map((role) =>
    roles[role].map(({ cells }) => lines.map((line, item) => periodIn(cells.at(line), item, role))).at(0),
  );
  const startsIn = roles.startsIn.map(({ cells }) =>
    lines.map((line, item) => {
      const texts = periodOf.has(keyOfPeriod(cells.at(line))) ? [cells.at(line)] : modesIn(cells.at(line));
      const starts = (texts.every(isPast) ? texts : texts.filter((text) => !isPast(text))).flatMap(
        (text) => names[periodIn(text, item, 'startsIn') ?? -1] ?? [],
      );
      return starts.length > 0 ? starts : undefined;
    }),
  );
  if (overdue.length > 0)
    warnings.stress(
      'periods',
      `These were due in a period that is over, and are now due in ${quote(names[0])}: ${listed(overdue)}. To plan them later, change their cells in \`latestColumn\`.`,
    );
  if (earliest && summaries) {
    const itemOf = new Map(lines.map((line, item) => [line, item]));
    for (const summary of summaries.lines) {
      const first = earliest[itemOf.get(summary) ?? -1];
      const parts = first ? withParts(rows, summary).flatMap((line) => itemOf.get(line) ?? []) : [];
      for (const part of parts) earliest[part] = Math.max(first!, earliest[part] ?? 0);
    }
  }
  earliest?.forEach((first, item) => {
    const last = latest?.[item];
    if (first === undefined || last === undefined || first <= last) return;
    earliest[item] = complain(
      item,
      'earliest',
      `${quote(names[first])} comes after its latest period, ${quote(names[last])}. Correct one of them.`,
    );
  });
  const named = (periods?: (number | undefined)[]): Columns['latest'] => periods?.map((period) => names[period ?? -1]);
  return { earliest: named(earliest), latest: named(latest), startsIn: startsIn.at(0) };
}

/** Letter case and blanks do not tell periods apart, nor do the decimals of a whole number. */
export function keyOfPeriod(name: string): string {
  return folded(name)
    .replace(/\s+/g, '')
    .replace(/^(\d+)[.,]0{1,2}$/, '$1');
}
