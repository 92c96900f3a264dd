// The parameter `limit`, such as `at most 20 [Story Points] per [Team] where [Kind]<>"Bug"`.
import { quote, quoteAll } from '../../../support/errors.js';
import { badParameter, type Parameters } from '../../parameters.js';
import { within } from '../formulas/computed.js';
import {
  cellsIn,
  FormulaError,
  HEADING,
  LONGEST_FORMULA,
  masked,
  parseFormula,
  type Formula,
} from '../formulas/parse.js';
import { keyOfPeriod, typedPeriods } from '../request/periods.js';

export const MOST_SENTENCES = 200;
/** With the signs between them, so it is odd. */
const MOST_PARTS_OF_A_NAME = 9;

const START = new RegExp(
  String.raw`^(at\s+most|at\s+least|exactly)\s+([^[\s][^[]{0,100}?)((?:%|\/\s*(\d{1,6}))\s*of(?:\s+all)?)?\s*(?:(?<=\s)items?\b|${HEADING})`,
  'i',
);
const PER = new RegExp(String.raw`^\s*per\s*${HEADING}`, 'i');
const WHERE = /^\s*where\b/i;
const IN = /(?<=[\s)_])in\s/i;
const EACH_PERIOD = /^each\s+period(?:\s+except\s+(.+))?$/is;
const FORM =
  'Write: at most, at least or exactly, an amount, and then items, [Heading], % of [Heading] or % of all [Heading]. It may go on with per [Heading], then with where and a formula, and then with in each period, or in and the names of some.';

export interface Sentence {
  readonly text: string;
  readonly sides: ('atLeast' | 'atMost')[];
  readonly amount: string;
  /** If the amount is a share: whether of the plan's own total, or of that over all items. */
  readonly shareOf: 'plan' | 'all' | undefined;
  /** Of a share such as 1/3, whose `amount` is then the numerator. Undefined for a percentage. */
  readonly denominator: number | undefined;
  /** The periods for which it holds, each on its own. Undefined if it is for the plan as a whole. */
  readonly periods: number[] | undefined;
  /** Whether it names its periods as each one, with any exceptions. */
  readonly isForEach: boolean;
  /** The heading of what is added up. Undefined if items are counted. */
  readonly measure: string | undefined;
  readonly per: string[];
  readonly where: { readonly text: string; readonly formula: Formula } | undefined;
}

export function parseSentences(parameters: Parameters): Sentence[] {
  const { limit: texts = [] } = parameters;
  if (texts.length > MOST_SENTENCES)
    throw badParameter(
      'limit',
      `It is given more often than the limit of ${MOST_SENTENCES}. Say one limit for many groups with per.`,
    );
  return texts.map((text) => within('limit', quoteSentence(text), () => parseSentence(text.trim(), parameters)));
}

/** Two sentences often differ only at their ends, so more of one is quoted than of other text. */
export function quoteSentence(text: string): string {
  return text.length > 200 ? quote(text) : `“${text}”`;
}

export function headingsIn({ measure, per, where }: Pick<Sentence, 'measure' | 'per' | 'where'>): string[] {
  return [
    ...(measure ? [measure] : []),
    ...per,
    ...(where ? cellsIn(where.formula).map(({ heading }) => heading) : []),
  ];
}

function parseSentence(text: string, parameters: Parameters): Sentence {
  if (text.length > LONGEST_FORMULA)
    throw new FormulaError(
      `It is past the limit of ${LONGEST_FORMULA} characters. Move its formula into a \`column\`.`,
    );
  const [start, side, amount, share, denominator, measure] = START.exec(text) ?? [];
  if (start === undefined) throw new FormulaError(`It is no limit. ${FORM}`);
  const end = IN.exec(' '.repeat(start.length) + masked(text.slice(start.length)))?.index;
  const ending = end === undefined ? end : text.slice(end + 'in'.length).trim();
  const periods = ending === undefined ? ending : periodsIn(ending, parameters);
  let rest = text.slice(start.length, end).trimEnd();
  const per: string[] = [];
  for (let match; (match = PER.exec(rest)); rest = rest.slice(match[0].length)) per.push(match[1].trim());
  if (rest && !WHERE.test(rest)) throw new FormulaError(`${quote(rest.trim())} was not understood. ${FORM}`);
  const condition = rest.replace(WHERE, '').trim();
  if (/\sper\s*\[[^"]*$/i.test(condition)) throw new FormulaError('It has per after where. Put per first.');
  const shareOf = share === undefined ? share : /all/i.test(share) ? 'all' : 'plan';
  if (shareOf === 'plan' && !rest && per.length === 0)
    throw new FormulaError(
      'It does not say whose share of the plan that is. Add per or where, or write % of all for a share of the total over all items.',
    );
  return {
    text,
    sides: /most/i.test(side) ? ['atMost'] : /least/i.test(side) ? ['atLeast'] : ['atLeast', 'atMost'],
    amount: amount.trim(),
    shareOf,
    denominator: denominator === undefined ? denominator : Number(denominator),
    periods,
    isForEach: EACH_PERIOD.test(ending ?? ''),
    measure: measure?.trim(),
    per,
    where: rest ? { text: condition, formula: parseFormula(condition) } : undefined,
  };
}

/** "each period", "each period except" and a list of names, or such a list alone. */
function periodsIn(text: string, parameters: Parameters): number[] {
  const names = typedPeriods(parameters)?.map(({ name }) => name);
  if (!names)
    throw new FormulaError(`The plan has no periods. Set \`periods\` or \`period\`, or remove ${quote(`in ${text}`)}.`);
  const [each, exceptions] = EACH_PERIOD.exec(text) ?? [];
  if (each === undefined) return periodsListedIn(text, names);
  const skipped = exceptions === undefined ? [] : periodsListedIn(exceptions, names);
  return [...names.keys()].filter((period) => !skipped.includes(period));
}

/** A name may itself hold what stands between them. */
function periodsListedIn(text: string, names: string[]): number[] {
  if (/\s(?:where\s|per\s*\[)/i.test(text) && text.includes('['))
    throw new FormulaError('It goes on after its periods. Put those last.');
  const periodOf = new Map(names.map((name, period) => [keyOfPeriod(name), period]));
  const find = (name: string): number | undefined =>
    periodOf.get(keyOfPeriod(name)) ?? periodOf.get(keyOfPeriod(name.replace(/^(?:periods?\s+)?["“]?|["”]$/gi, '')));
  const parts = text.split(/(\s*[,;]\s*(?:and\s+)?|\s+and\s+)/i);
  const periods = new Set<number>();
  for (let first = 0, end; first < parts.length; first = end + 1) {
    end = Math.min(parts.length, first + MOST_PARTS_OF_A_NAME);
    while (end > first && find(parts.slice(first, end).join('')) === undefined) end -= 2;
    if (end < first)
      throw new FormulaError(`There is no period ${quote(parts[first])}. Use one of: ${quoteAll(names)}.`);
    periods.add(find(parts.slice(first, end).join(''))!);
  }
  return [...periods].sort((a, b) => a - b);
}
