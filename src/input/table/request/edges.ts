import type { Edges } from '../../../instance/columns.js';
import { integers } from '../../../support/arrays.js';
import { quote, quoteAll } from '../../../support/errors.js';
import type { Link } from '../values/links.js';
import { UNKNOWN } from '../values/names.js';
import { DONE, EXCLUDED, OPEN, TOTAL, type Rows } from '../extent/rows.js';
import type { Table } from '../table.js';
import type { Values } from '../values/values.js';

/**
 * The arcs between the items, with `reversed` and `directed` applied. A need on a done row is met, and one outside the
 * table is what `unknownNeeds` says, which can exclude a line. Under one-neighbor, one need that is met is enough.
 * Otherwise, alternatives become rules, and are only checked here.
 */
export function readEdges(table: Table, { ids, links }: Values, rows: Rows): Edges {
  const { cells, parameters, faults, warnings } = table;
  const { fate } = rows;
  const { reversed = false, directed = true, unknownNeeds } = parameters;
  const isOneEnough = parameters.constraint === 'one-neighbor';
  const isNeed = isOneEnough || (parameters.constraint ?? 'all-neighbors') === 'all-neighbors';
  const tails = integers((directed ? 1 : 2) * (links.needs.length + links.blocks.length));
  const heads = integers(tails.length);
  let count = 0;
  const isServed = new Uint8Array(ids.length);
  const outside = { needs: new Set<string>(), blocks: new Set<string>() };
  const complain = ({ line, column }: Link, detail: string): void => {
    if (fate[line] === OPEN) faults.add(`/graph/edges/${count}`, cells.rows[line], column.heading, detail);
  };
  const addArc = (tail: number, head: number): void => {
    if (fate[head] === DONE) isServed[tail] = 1;
    if (fate[tail] > EXCLUDED || fate[head] > EXCLUDED) return;
    tails[count] = tail;
    heads[count++] = head;
  };

  for (const role of ['needs', 'blocks'] as const) {
    const pointsOut = (role === 'needs') !== reversed;
    const addArcs = (line: number, target: number): void => {
      if (pointsOut || !directed) addArc(line, target);
      if (!pointsOut || !directed) addArc(target, line);
    };
    const { length, lines, targets, unusual } = links[role];
    for (let index = 0; index < length; index++) {
      if (!unusual.has(index) && fate[targets[index]] !== TOTAL) {
        addArcs(lines[index], targets[index]);
        continue;
      }
      const link = links[role].at(index);
      const { line, name, target, fault } = link;
      if (fault) complain(link, fault);
      else if (link.choice && !(role === 'needs' && pointsOut && directed && isNeed))
        complain(link, '"or" can only stand between what an item needs. Write one name at a time.');
      else if (link.choice && !isOneEnough && (target !== UNKNOWN || unknownNeeds)) continue;
      else if (fate[target] === TOTAL) complain(link, `${quote(name)} is a totals row. Remove this dependency.`);
      else if (target !== UNKNOWN) addArcs(line, target);
      else if (fate[line] > EXCLUDED) continue;
      else if (!pointsOut && directed && (role === 'blocks' || unknownNeeds)) outside.blocks.add(name);
      else if (unknownNeeds) {
        outside.needs.add(name);
        if (unknownNeeds === 'met') isServed[line] = 1;
        else if (!link.choice) fate[line] = EXCLUDED;
      } else {
        const remedy = 'Correct it, or if it lies outside the table, set `unknownNeeds` to met or to exclude.';
        complain(link, `No item has the id ${quote(name)}. ${remedy}`);
      }
    }
  }

  if (outside.needs.size > 0) {
    const outcome = unknownNeeds === 'met' ? 'count as met' : 'exclude the items that have them';
    warnings.push(`These needs are not in the table, and ${outcome}: ${quoteAll([...outside.needs])}.`);
  }
  if (outside.blocks.size > 0) {
    warnings.push(`These blocked items are not in the table, and play no part: ${quoteAll([...outside.blocks])}.`);
  }
  const itemOf = integers(ids.length);
  rows.lines.forEach((line, item) => (itemOf[line] = item));
  let kept = 0;
  for (let arc = 0; arc < count; arc++) {
    if (isOneEnough && isServed[tails[arc]]) continue;
    tails[kept] = itemOf[tails[arc]];
    heads[kept++] = itemOf[heads[arc]];
  }
  return { tails: tails.subarray(0, kept), heads: heads.subarray(0, kept) };
}
