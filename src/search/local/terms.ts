// Many models have two kinds of variable: decisions, and terms that only follow from those. A bonus for a pair is taken
// whenever both are, and an element of a union is paid for whenever one set has it. Each term is on if enough of its decisions are.
import { groupBy, listOf, transpose, type Lists } from '../../graph/digraph.js';
import { chosen, leftOut } from '../../model/clauses.js';
import type { Formula } from '../../model/formula.js';
import { indicesWhere, integers } from '../../support/arrays.js';

export interface Terms {
  readonly decisions: Int32Array;
  /** By variable: how many of its decisions turn a term on. It is 0 for a decision. */
  readonly threshold: Int32Array;
  /** By variable: a term's decisions, and a decision's terms. */
  readonly decisionsOf: Lists;
  readonly termsOf: Lists;
}

/** A `bonus` costs nothing and is on wherever it may be. A `charge` earns nothing and is on only where it must be. */
export type Kind = 'bonus' | 'charge';

/**
 * The formula as decisions and terms, if each of its clauses has one term of these kinds and only says when that is on.
 * `size` and `profit` are by variable. Linear.
 */
export function termsIn(formula: Formula, size: Float64Array, profit: Float64Array, kinds: Kind[]): Terms | undefined {
  const { variableCount, clauses, occurrences } = formula;
  const threshold = integers(variableCount);
  const isExplained = new Uint8Array(clauses.need.length);
  const [terms, members]: number[][] = [[], []];
  for (const kind of kinds) {
    const [own, opposite] = kind === 'bonus' ? [leftOut, chosen] : [chosen, leftOut];
    for (let term = 0; term < variableCount; term++) {
      const isOfKind = kind === 'bonus' ? size[term] === 0 && profit[term] > 0 : profit[term] <= 0;
      const list = isOfKind && listOf(occurrences, opposite(term)).length === 0 ? listOf(occurrences, own(term)) : [];
      if (list.length === 0 || list.some((clause) => isExplained[clause] || clauses.need[clause] > 1)) continue;
      const others = [...list].flatMap((clause) =>
        [...listOf(clauses, clause)].filter((literal) => literal !== own(term)),
      );
      const isPlain = others.every((literal) => literal === opposite(literal >> 1));
      if (!isPlain || (list.length > 1 && others.length > list.length)) continue;
      // A bonus with one clause needs any of the others, and with a clause for each it needs all. For a charge it is the other way round.
      const distinct = new Set(others);
      threshold[term] = (kind === 'bonus') === (list.length === 1) ? 1 : distinct.size;
      for (const clause of list) isExplained[clause] = 1;
      for (const literal of distinct) {
        terms.push(term);
        members.push(literal >> 1);
      }
    }
  }
  if (terms.length === 0 || isExplained.includes(0) || members.some((member) => threshold[member] > 0))
    return undefined;
  const decisionsOf = groupBy(variableCount, terms, members);
  const decisions = Int32Array.from(indicesWhere(variableCount, (variable) => threshold[variable] === 0));
  return { decisions, threshold, decisionsOf, termsOf: transpose(decisionsOf, variableCount) };
}
