// The parameter `limit`, such as `at most 20 [Story Points] per [Team] where [Kind]<>"Bug"`.
import { quote } from '../../../support/errors.js';
import { badParameter, type Parameters } from '../../parameters.js';
import { within } from '../formulas/computed.js';
import { cellsIn, FormulaError, HEADING, LONGEST_FORMULA, parseFormula, type Formula } from '../formulas/parse.js';

const MOST_SENTENCES = 200;

const START = new RegExp(
  String.raw`^(at\s+most|at\s+least|exactly)\s+([^[\s][^[]{0,100}?)(%\s*of)?\s*(?:(?<=\s)items?\b|${HEADING})`,
  'i',
);
const PER = new RegExp(String.raw`^\s*per\s*${HEADING}`, 'i');
const WHERE = /^\s*where\b/i;
const IN_EACH_PERIOD = /\sin\s+each\s+period$/i;
const FORM =
  'Write: at most, at least or exactly, an amount, and then items, [Heading] or % of [Heading]. It may go on with per [Heading], then with where and a formula, and then with in each period.';

export interface Sentence {
  readonly text: string;
  readonly sides: ('atLeast' | 'atMost')[];
  readonly amount: string;
  /** Whether the amount is a percentage of the plan's own total. */
  readonly isShare: boolean;
  readonly isInEachPeriod: boolean;
  /** The heading of what is added up. Undefined if items are counted. */
  readonly measure: string | undefined;
  readonly per: string[];
  readonly where: { readonly text: string; readonly formula: Formula } | undefined;
}

export function parseSentences({ limit: texts = [], period, periods }: Parameters): Sentence[] {
  if (texts.length > MOST_SENTENCES)
    throw badParameter(
      'limit',
      `It is given more often than the limit of ${MOST_SENTENCES}. Say one limit for many groups with per.`,
    );
  return texts.map((text) =>
    within('limit', quoteSentence(text), () => parseSentence(text.trim(), (period ?? periods) !== undefined)),
  );
}

/** Two sentences often differ only at their ends, so more of one is quoted than of other text. */
export function quoteSentence(text: string): string {
  return text.length > 200 ? quote(text) : `“${text}”`;
}

export function headingsIn({ measure, per, where }: Sentence): string[] {
  return [
    ...(measure ? [measure] : []),
    ...per,
    ...(where ? cellsIn(where.formula).map(({ heading }) => heading) : []),
  ];
}

function parseSentence(text: string, hasPeriods: boolean): Sentence {
  if (text.length > LONGEST_FORMULA)
    throw new FormulaError(
      `It is past the limit of ${LONGEST_FORMULA} characters. Move its formula into a \`column\`.`,
    );
  const end = IN_EACH_PERIOD.exec(text)?.index;
  if (end !== undefined && !hasPeriods)
    throw new FormulaError('The plan has no periods. Set `periods` or `period`, or remove "in each period".');
  const [start, side, amount, share, measure] = START.exec(text) ?? [];
  if (start === undefined) throw new FormulaError(`It is no limit. ${FORM}`);
  let rest = text.slice(start.length, end).trimEnd();
  const per: string[] = [];
  for (let match; (match = PER.exec(rest)); rest = rest.slice(match[0].length)) per.push(match[1].trim());
  if (rest && !WHERE.test(rest)) throw new FormulaError(`${quote(rest.trim())} was not understood. ${FORM}`);
  const condition = rest.replace(WHERE, '').trim();
  if (/\sper\s*\[[^"]*$/i.test(condition)) throw new FormulaError('It has per after where. Put per first.');
  if (share && !rest && per.length === 0)
    throw new FormulaError('It does not say whose share that is. Add per or where.');
  return {
    text,
    sides: /most/i.test(side) ? ['atMost'] : /least/i.test(side) ? ['atLeast'] : ['atLeast', 'atMost'],
    amount: amount.trim(),
    isShare: share !== undefined,
    isInEachPeriod: end !== undefined,
    measure: measure?.trim(),
    per,
    where: rest ? { text: condition, formula: parseFormula(condition) } : undefined,
  };
}
