import { quote } from '../../../support/errors.js';
import type { Resolved } from '../formulas/calculator.js';
import { resolve, within } from '../formulas/computed.js';
import { FormulaError } from '../formulas/parse.js';
import type { Headings } from '../formulas/references.js';
import type { BudgetColumn } from './budgets.js';
import type { GoalSentence } from './goals.js';
import { quoteSentence, type Sentence } from './sentence.js';

/** The limits and the goals that the parameters state, with their columns. */
export interface StatedLimits {
  readonly budgets: BudgetColumn[];
  readonly sentences: ResolvedSentence[];
  readonly goals: ResolvedSentence<GoalSentence>[];
}

/** A sentence whose headings have been found. */
export interface ResolvedSentence<Parsed = Sentence> {
  readonly sentence: Parsed;
  readonly measure: number | undefined;
  readonly per: number[][];
  readonly where: Resolved | undefined;
}

export function resolveSentences<Parsed extends Sentence | GoalSentence>(
  parameter: 'limit' | 'goal',
  sentences: Parsed[],
  headings: Headings,
): ResolvedSentence<Parsed>[] {
  return sentences.map((sentence) =>
    within(parameter, quoteSentence(sentence.text), () => {
      const [measure, other] = sentence.measure === undefined ? [] : headings.find(sentence.measure);
      if (other !== undefined) throw new FormulaError(`Two columns are headed ${quote(sentence.measure)}. Rename one.`);
      const per = sentence.per.map((heading) => headings.find(heading));
      return { sentence, measure, per, where: sentence.where && resolve(sentence.where.formula, headings) };
    }),
  );
}
