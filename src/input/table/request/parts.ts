// A summary needs all its parts, and they need what it needs.
import type { Rule } from '../../../generated/types.js';
import { groupBy, listOf } from '../../../graph/digraph.js';
import type { Edges } from '../../../instance/columns.js';
import { tooMany } from '../../../support/errors.js';
import { badParameter } from '../../parameters.js';
import { EXCLUDED, withParts, type Rows } from '../extent/rows.js';
import type { Circumstances } from '../circumstances.js';
import type { Grid } from '../cells/cells.js';
import type { Values } from '../values/values.js';

/**
 * Adds that to the arcs between lines. Where the constraint does not make an arc say "needs", it takes rules. A need on a
 * summary's own part is not passed down. Linear in what it adds, times the depth.
 */
export function linkParts(
  { parameters, cells, limits }: Circumstances & Grid,
  { ids }: Values,
  rows: Rows,
  arcs: Edges,
): { arcs: Edges; rules: Rule[] } {
  const { summaries, fate } = rows;
  if (!summaries) return { arcs, rules: [] };
  const { constraint = 'all-neighbors' } = parameters;
  if (constraint === 'connected')
    throw badParameter(
      'constraint',
      'The table has summaries, which no path can lead through. Set `summaries` to false, or remove those rows.',
    );
  const [tails, heads] = [[...arcs.tails], [...arcs.heads]];
  const rules: Rule[] = [];
  let added = 0;
  const count = (more: number): void => {
    if ((added += more) > limits.maxEdges) throw tooMany('edges', limits.maxEdges, 'KNAPGRAPH_MAX_EDGES');
  };
  const addArcs = (tail: number, targets: number[]): void => {
    count(targets.length);
    for (const head of targets) {
      tails.push(tail);
      heads.push(head);
    }
  };
  const need = (name: string, line: number, targets: number[], atLeast: number): void => {
    if (constraint === 'all-neighbors' || targets.length === 0) return addArcs(line, targets);
    count(targets.length);
    rules.push({ name, if: [ids.at(line)], of: targets.map((target) => ids.at(target)), atLeast });
  };

  const successors = groupBy(fate.length, arcs.tails, arcs.heads);
  for (const summary of summaries.lines.filter((line) => fate[line] <= EXCLUDED)) {
    const parts = [...summaries.partsOf(summary)].filter((part) => fate[part] <= EXCLUDED);
    need(`parts of row ${cells.rows[summary]}`, summary, parts, parts.length);
    const needs = [...new Set(listOf(successors, summary))].filter((head) => !summaries.contains(summary, head));
    if (needs.length === 0 || constraint === 'forcing' || constraint === 'conflict') continue;
    for (const part of withParts(rows, summary).slice(1)) need(`needs of row ${cells.rows[summary]}`, part, needs, 1);
  }
  arcs.tails.forEach((tail, arc) => {
    const head = arcs.heads[arc];
    if (constraint !== 'conflict' || summaries.contains(tail, head) || summaries.contains(head, tail)) return;
    for (const part of withParts(rows, tail)) addArcs(part, withParts(rows, head));
  });
  return { arcs: { tails: Int32Array.from(tails), heads: Int32Array.from(heads) }, rules };
}
