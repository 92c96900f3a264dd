// Clique cuts: of some literals that exclude one another in pairs, at most one is true. Two exclude each other if assuming
// one makes the rows force the other out, however far round. From each fractional literal, a clique is grown greedily, the
// largest shares first. One propagation for each fractional literal.
import { chosen, leftOut, type Literal } from '../../../model/clauses.js';
import { indicesWhere } from '../../../support/arrays.js';
import type { Means } from '../../context.js';
import type { Domain } from '../domain.js';
import { rowOf, type Program, type Row, type Separator } from '../program.js';

const LEAST_SHARE = 0.01;

/** Its cuts hold wherever what the domain has fixed does. */
export function cliquesOf({ decisionCount }: Program, { meter }: Means, domain: Domain): Separator {
  return (point) => {
    const shareOf = (literal: Literal): number => (literal & 1 ? 1 - point[literal >> 1] : point[literal >> 1]);
    const literals = indicesWhere(decisionCount, (column) => Math.abs(point[column] - 0.5) < 0.5 - LEAST_SHARE)
      .flatMap((column) => [chosen(column), leftOut(column)])
      .sort((a, b) => shareOf(b) - shareOf(a));
    const rivals = new Map(literals.map((literal) => [literal, new Set<Literal>()]));
    const { length } = domain;
    for (const literal of literals) {
      const isPossible = domain.assume([literal]);
      for (const forced of isPossible ? domain.trail.subarray(length + 1, domain.length) : []) {
        if (rivals.get(forced ^ 1)?.add(literal)) rivals.get(literal)!.add(forced ^ 1);
      }
      domain.retract(length);
      if (!isPossible) return [rowOfClique([literal], 0)];
      meter.spend(40 + 10 * rivals.get(literal)!.size);
    }

    const isCovered = new Set<Literal>();
    return literals.flatMap((first) => {
      const clique = [first];
      for (const other of isCovered.has(first) ? [] : [...rivals.get(first)!].sort((a, b) => shareOf(b) - shareOf(a)))
        if (clique.every((member) => rivals.get(other)!.has(member))) clique.push(other);
      if (clique.reduce((sum, member) => sum + shareOf(member), 0) <= 1 + LEAST_SHARE) return [];
      for (const member of clique) isCovered.add(member);
      return rowOfClique(clique, 1);
    });
  };
}

function rowOfClique(literals: Literal[], most: number): Row {
  const [positive, negative] = [0, 1].map((sign) =>
    literals.filter((literal) => (literal & 1) === sign).map((literal) => literal >> 1),
  );
  return rowOf(positive, negative, most - negative.length);
}
