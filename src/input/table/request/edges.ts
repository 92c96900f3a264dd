import type { Edges } from '../../../instance/columns.js';
import { integers } from '../../../support/arrays.js';
import { quote, quoteAll } from '../../../support/errors.js';
import { takesOneNeed } from '../../parameters.js';
import type { Warnings } from '../../warnings.js';
import type { Link } from '../values/links.js';
import { UNKNOWN, type Names } from '../values/names.js';
import { SAMPLE_SIZE } from '../cells/column.js';
import { shapeOf } from '../roles/keys.js';
import { bar, DONE, EXCLUDED, OPEN, SKIPPED, type Rows } from '../extent/rows.js';
import type { Circumstances } from '../circumstances.js';
import type { Grid } from '../cells/cells.js';
import type { Values } from '../values/values.js';

/** So few links can all lie outside a table that was read rightly. */
const FEW_LINKS = 4;

/**
 * The arcs between the lines of items, with `reversed` and `directed` applied. A need on a done row is met, and one outside the
 * table is what `unknownNeeds` says, which can exclude a line. Under one-neighbor, one need that is met is enough,
 * and under connected it makes its line a root. Otherwise, alternatives become rules, and are only checked here.
 */
export function readArcs(
  table: Circumstances & Grid,
  { ids, names, links, rival }: Values,
  rows: Rows,
): Edges & { isServed: Uint8Array } {
  const { cells, parameters, faults, warnings } = table;
  const { fate } = rows;
  const { reversed = false, directed = true, unknownNeeds } = parameters;
  const isOneEnough = takesOneNeed(parameters);
  const isNeed = isOneEnough || (parameters.constraint ?? 'all-neighbors') === 'all-neighbors';
  const tails = integers((directed ? 1 : 2) * (links.needs.length + links.blocks.length));
  const heads = integers(tails.length);
  let count = 0;
  const lost: string[] = [];
  const isServed = new Uint8Array(ids.length);
  const outside = { needs: new Set<string>(), blocks: new Set<string>() };
  const complain = ({ line, row, column }: Link, detail: string): void => {
    if (fate[line] === OPEN) faults.add(`/graph/edges/${count}`, row ?? cells.rows[line], column.heading, detail);
  };
  const addArc = (tail: number, head: number): void => {
    if (fate[head] === DONE) isServed[tail] = 1;
    if (fate[tail] > EXCLUDED || fate[head] > EXCLUDED) return;
    tails[count] = tail;
    heads[count++] = head;
  };

  for (const role of ['needs', 'blocks'] as const) {
    const addArcs = (line: number, target: number, pointsOut: boolean): void => {
      if (pointsOut || !directed) addArc(line, target);
      if (!pointsOut || !directed) addArc(target, line);
    };
    const { length, lines, targets, unusual } = links[role];
    for (let index = 0; index < length; index++) {
      if (!unusual.has(index) && fate[targets[index]] !== SKIPPED) {
        addArcs(lines[index], targets[index], (role === 'needs') !== reversed);
        continue;
      }
      const link = links[role].at(index);
      const { line, name, target, fault, relation = role } = link;
      const pointsOut = (relation === 'needs') !== reversed;
      if (target === UNKNOWN && fate[line] === OPEN) lost.push(name);
      if (fault) complain(link, fault);
      else if (link.choice && !(role === 'needs' && relation === role && pointsOut && directed && isNeed))
        complain(link, '"or" can only stand between what an item needs. Write one name at a time.');
      else if (link.choice && !isOneEnough && (target !== UNKNOWN || unknownNeeds)) continue;
      else if (fate[target] === SKIPPED) complain(link, `${quote(name)} is a totals row. Remove this dependency.`);
      else if (target !== UNKNOWN) addArcs(line, target, pointsOut);
      else if (fate[line] > EXCLUDED) continue;
      else if (!pointsOut && directed && (relation === 'blocks' || unknownNeeds)) outside.blocks.add(name);
      else if (unknownNeeds) {
        outside.needs.add(name);
        if (unknownNeeds === 'met') isServed[line] = 1;
        else if (!link.choice) bar(rows, line);
      } else {
        const remedy = rival
          ? `If the ids are under ${quote(rival.heading)}, set \`idColumn\` to that.`
          : 'Correct it, or if it lies outside the table, set `unknownNeeds` to met or to exclude.';
        complain(link, `No item has the id ${quote(name)}. ${remedy}`);
      }
    }
  }

  if (outside.needs.size > 0) {
    const outcome = unknownNeeds === 'met' ? 'count as met' : 'exclude the items that have them';
    warnings.note('links', `These needs are not in the table, and ${outcome}: ${quoteAll([...outside.needs])}.`);
  }
  if (outside.blocks.size > 0) {
    warnings.note(
      'links',
      `These blocked items are not in the table, and play no part: ${quoteAll([...outside.blocks])}.`,
    );
  }
  if (!rival) warnOfLost(lost, links.needs.length + links.blocks.length - lost.length, names, warnings);
  let kept = 0;
  for (let arc = 0; arc < count; arc++) {
    if (isOneEnough && isServed[tails[arc]]) continue;
    tails[kept] = tails[arc];
    heads[kept++] = heads[arc];
  }
  return { tails: tails.subarray(0, kept), heads: heads.subarray(0, kept), isServed };
}

/** Beside links that were found, a piece of prose is no lost link, unless it hides the name of a row or has the shape of one. */
function warnOfLost(lost: string[], foundCount: number, names: Names, warnings: Warnings): void {
  if (lost.length < FEW_LINKS || lost.length <= foundCount) return;
  const samples = Array.from({ length: Math.min(names.ids.length, SAMPLE_SIZE) }, (_, line) => names.ids.at(line));
  const shapes = new Set(samples.map(shapeOf));
  const mostWords = Math.max(...samples.map((id) => id.split(/\s+/).length));
  const isLink = (text: string): boolean =>
    (shapes.has(shapeOf(text)) && text.split(/\s+/).length <= mostWords) ||
    text.split(/[\s/+&()]+/, 100).some((word) => names.find(word) >= 0);
  const lostCount = foundCount === 0 ? lost.length : lost.filter(isLink).length;
  if (lostCount < FEW_LINKS || lostCount <= foundCount) return;
  warnings.stress(
    'links',
    `${lostCount} of the ${lostCount + foundCount} links name no row of the table. If they should, check \`idColumn\` and \`needsSeparator\`.`,
  );
}

/** The same arcs, between the items' numbers. */
export function betweenItems({ tails, heads }: Edges, { fate, lines }: Rows): Edges {
  if (lines.length === fate.length) return { tails, heads };
  const itemOf = integers(fate.length);
  lines.forEach((line, item) => (itemOf[line] = item));
  return { tails: tails.map((line) => itemOf[line]), heads: heads.map((line) => itemOf[line]) };
}
