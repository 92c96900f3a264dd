// What a table's parameters say, as data, so that a caller need not parse them a second time.
import type { Condition, Stated, StatedColumn, StatedGoal, StatedLimit } from '../../generated/types.js';
import { MOST_GOALS } from '../../instance/goals.js';
import { KnapgraphError } from '../../support/errors.js';
import type { Parameters } from '../parameters.js';
import { MOST_COMPUTED, parseComputations } from './formulas/computed.js';
import { shapeOf, wordAskedBy } from './formulas/shapes.js';
import { parseGoals } from './limits/goals.js';
import { MOST_SENTENCES, parseSentences, type Sentence } from './limits/sentence.js';
import { typedPeriods } from './request/periods.js';

/** `groups` has what each limit became, if the table could be read. Linear. */
export function statedIn(parameters: Parameters, groups: StatedLimit['groups'][] = []): Stated {
  const { period = [], column = [], limit = [], goal = [] } = parameters;
  const periods = unlessRefused(() => typedPeriods(parameters) ?? []).flat();
  const names = periods.map(({ name }) => name);
  const each = <Entry>(texts: string[], most: number, state: (text: string, place: number) => Entry): Entry[] =>
    texts.slice(0, most).flatMap((text, place) => unlessRefused(() => state(text, place)));
  return {
    periods: periods.map(({ name, capacity, parameter }, place) => ({
      text: period[place] ?? name,
      name,
      capacity: parameter === 'period' ? capacity : undefined,
    })),
    columns: each(column, MOST_COMPUTED, (text): StatedColumn => {
      const [computation] = parseComputations({ column: [text] });
      return { text, heading: computation.heading, formula: computation.text, ...shapeOf(computation.formula) };
    }),
    limits: each(limit, MOST_SENTENCES, (text, place) => ({
      text,
      ...statedLimit(parseSentences({ ...parameters, limit: [text] })[0], names),
      groups: groups[place] ?? [],
    })),
    goals: each(goal, MOST_GOALS, (text): StatedGoal => {
      const [{ direction, measure, countsChanges, where, within }] = parseGoals({ ...parameters, goal: [text] });
      return { text, direction, measure, ...(countsChanges && { countsChanges }), where: conditionOf(where), within };
    }),
  };
}

function statedLimit(sentence: Sentence, names: string[]): Omit<StatedLimit, 'text' | 'groups'> {
  const { sides, amount, shareOf, denominator, measure, per, where, periods, isForEach } = sentence;
  return {
    side: sides.length > 1 ? 'exactly' : sides[0] === 'atMost' ? 'at most' : 'at least',
    amount: !shareOf ? amount : denominator === undefined ? `${amount}%` : `${amount}/${denominator}`,
    shareOf,
    scale: shareOf === 'plan' ? (denominator ?? 1) : undefined,
    measure,
    per,
    where: conditionOf(where),
    periods: periods?.map((period) => names[period]),
    except: isForEach ? names.filter((_, period) => !periods!.includes(period)) : undefined,
  };
}

function conditionOf(where: Sentence['where']): Condition | undefined {
  return where && { formula: where.text, ...wordAskedBy(where.formula) };
}

function unlessRefused<Result>(step: () => Result): Result[] {
  try {
    return [step()];
  } catch (error) {
    if (error instanceof KnapgraphError) return [];
    throw error;
  }
}
