import { quote } from '../../../support/errors.js';
import type { Resolved } from '../formulas/calculator.js';
import { resolve, within } from '../formulas/computed.js';
import { FormulaError } from '../formulas/parse.js';
import type { Headings } from '../formulas/references.js';
import type { BudgetColumn } from './budgets.js';
import { quoteSentence, type Sentence } from './sentence.js';

/** The limits that the parameters state, with their columns. */
export interface StatedLimits {
  readonly budgets: BudgetColumn[];
  readonly sentences: ResolvedSentence[];
}

/** A sentence whose headings have been found. */
export interface ResolvedSentence {
  readonly sentence: Sentence;
  readonly measure: number | undefined;
  readonly per: number[][];
  readonly where: Resolved | undefined;
}

export function resolveSentences(sentences: Sentence[], headings: Headings): ResolvedSentence[] {
  return sentences.map((sentence) =>
    within('limit', quoteSentence(sentence.text), () => {
      const [measure, other] = sentence.measure === undefined ? [] : headings.find(sentence.measure);
      if (other !== undefined) throw new FormulaError(`Two columns are headed ${quote(sentence.measure)}. Rename one.`);
      const per = sentence.per.map((heading) => headings.find(heading));
      return { sentence, measure, per, where: sentence.where && resolve(sentence.where.formula, headings) };
    }),
  );
}
