// The parameter `goal`, such as `most items where [Priority]="Must" within 5%`.
import { MOST_GOALS } from '../../../instance/goals.js';
import { movePoint } from '../../../support/decimal.js';
import { quote } from '../../../support/errors.js';
import { badParameter, type Parameters } from '../../parameters.js';
import { within } from '../formulas/computed.js';
import { FormulaError, HEADING, LONGEST_FORMULA, parseFormula } from '../formulas/parse.js';
import { quoteSentence, type Sentence } from './sentence.js';

const START = new RegExp(String.raw`^(most|least|fewest)\s+(?:(changes)\b|items?\b|${HEADING})`, 'i');
const WITHIN = /(?:^|\s)within\s+(\d{1,9}(?:[.,]\d{1,9})?)\s*%$/i;
const FORM =
  'Write: most, least or fewest, and then [Heading], items or changes. It may go on with where and a formula, and then with within and a percentage.';

/** What is added up is said as in a limit. */
export interface GoalSentence extends Pick<Sentence, 'text' | 'measure' | 'per' | 'where'> {
  readonly direction: 'maximize' | 'minimize';
  readonly countsChanges: boolean;
  readonly within: number | undefined;
}

export function parseGoals(parameters: Parameters): GoalSentence[] {
  const { goal: texts = [] } = parameters;
  if (texts.length > MOST_GOALS)
    throw badParameter('goal', `It is given ${texts.length} times. Give at most ${MOST_GOALS}.`);
  return texts.map((text) => within('goal', quoteSentence(text), () => parseGoal(text.trim(), parameters)));
}

function parseGoal(text: string, { baselineColumn = 'none' }: Parameters): GoalSentence {
  if (text.length > LONGEST_FORMULA)
    throw new FormulaError(
      `It is past the limit of ${LONGEST_FORMULA} characters. Move its formula into a \`column\`.`,
    );
  const [start, word, changes, measure] = START.exec(text) ?? [];
  if (start === undefined) throw new FormulaError(`It is no goal. ${FORM}`);
  const [ending = '', percent] = WITHIN.exec(text.slice(start.length)) ?? [];
  const rest = text.slice(start.length, text.length - ending.length).trim();
  if (rest && (changes || !/^where\b/i.test(rest)))
    throw new FormulaError(`${quote(rest)} was not understood. ${FORM}`);
  if (changes && baselineColumn === 'none')
    throw new FormulaError('Changes are counted from a plan so far. Name its column with `baselineColumn`.');
  const condition = rest.slice('where'.length).trim();
  return {
    text,
    direction: /most/i.test(word) ? 'maximize' : 'minimize',
    countsChanges: changes !== undefined,
    measure: measure?.trim(),
    per: [],
    where: rest ? { text: condition, formula: parseFormula(condition) } : undefined,
    within: percent === undefined ? percent : movePoint(Number(percent.replace(',', '.')), -2),
  };
}
