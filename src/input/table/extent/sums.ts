// Whether the numbers of a would-be summary are the sums of its parts'.
import { bytes, floats } from '../../../support/arrays.js';
import { quoteAll } from '../../../support/errors.js';
import type { Circumstances } from '../circumstances.js';
import { isBlank, type NumberColumn } from '../values/numbers.js';
import type { Values } from '../values/values.js';
import type { Summaries } from './summaries.js';
import { EXACTLY, HAS_TOTAL, ROUGHLY } from './totals.js';

/** What a summary's cell holds. */
export const [OWN, EMPTY, SUM] = [0, 1, 2];

/** By line of a summary: `OWN`, `EMPTY` or `SUM`. A sum may be of the parts' cells, or of all that lies below. Linear. */
export function contentsOf({ numbers, column }: NumberColumn, summaries: Summaries): Uint8Array {
  const { parentOf } = summaries;
  const contents = bytes(parentOf.length);
  const [shownBelow, totalBelow, isRounded] = [
    floats(parentOf.length),
    floats(parentOf.length),
    bytes(parentOf.length),
  ];
  for (const line of summaries.withParts(summaries.lines.filter((summary) => parentOf[summary] < 0)).reverse()) {
    const number = numbers[line] || 0;
    if (summaries.has(line)) {
      const isNear = (sum: number): boolean =>
        Math.abs(sum - number) <= (isRounded[line] ? ROUGHLY : EXACTLY) * Math.abs(number);
      if (Number.isNaN(numbers[line])) contents[line] = isBlank(column.cells.at(line)) ? EMPTY : OWN;
      else contents[line] = number === 0 ? EMPTY : isNear(shownBelow[line]) || isNear(totalBelow[line]) ? SUM : OWN;
    }
    const parent = parentOf[line];
    if (parent < 0) continue;
    shownBelow[parent] += contents[line] === EMPTY ? shownBelow[line] : number;
    totalBelow[parent] += totalBelow[line] + (contents[line] === OWN ? number : 0);
    if (!Number.isInteger(number)) isRounded[parent] = 1;
  }
  return contents;
}

/**
 * The candidates whose numbers add up, if those are enough to believe the outline. One number can equal another by
 * chance, so some summary must add up over several parts or in several columns. A row that its part needs is a task, and
 * a total that counts the candidates beside their parts says that all are.
 */
export function confirmed(
  candidates: Summaries,
  needs: 'most' | 'all',
  columns: NumberColumn[],
  contents: Uint8Array[],
  { parameters, warnings }: Circumstances,
  { numbers, links, ids }: Values,
): Summaries | undefined {
  const leading = columns.indexOf(numbers.size ?? columns[0]);
  if (leading < 0) return undefined;
  const { parentOf } = candidates;
  const amounts = columns[leading].numbers;
  const isTask = bytes(parentOf.length);
  const { length, lines, targets } = links.needs;
  for (let link = 0; link < length; link++)
    if (targets[link] >= 0 && parentOf[lines[link]] === targets[link]) isTask[targets[link]] = 1;
  const count = (line: number, content: number): number => contents.filter((own) => own[line] === content).length;
  const isCaption = (line: number): boolean =>
    Number.isNaN(amounts[line]) && count(line, OWN) === 0 && (parameters.blankSize ?? 'exclude') === 'exclude';
  const addsUp = (line: number): boolean =>
    !isTask[line] &&
    (isCaption(line) || (contents[leading][line] === SUM && (needs === 'most' || count(line, OWN) === 0)));
  const isTelling = (line: number): boolean =>
    candidates.partsOf(line).length > 1 || (needs === 'most' && (count(line, SUM) > 1 || isCaption(line)));

  const kept = new Set(candidates.lines.filter(addsUp));
  const others = candidates.lines.filter((line) => !kept.has(line));
  const sumCount = [...kept].reduce((sum, line) => sum + count(line, SUM) + Number(isCaption(line)), 0);
  if (![...kept].some(isTelling) || (needs === 'all' && (others.length > 0 || sumCount < 2))) return undefined;
  const total = amounts.reduce((sum, amount) => sum + (amount || 0), 0);
  const isCountedInTotal =
    parentOf.at(-1)! < 0 &&
    Math.abs(total - 2 * amounts.at(-1)!) <= EXACTLY * total &&
    HAS_TOTAL.test(ids.at(ids.length - 1));
  if (isCountedInTotal && [...kept].some((line) => amounts[line] > 0)) return undefined;

  const isPlain = [...kept].every((line) => count(line, OWN) === 0);
  const isBelieved = kept.size > others.length || (kept.size === others.length && isPlain);
  const names = (some: Iterable<number>): string =>
    quoteAll(
      Array.from(some, (line) => ids.at(line)),
      5,
    );
  if (!isBelieved)
    warnings.stress(
      'summaries',
      `These are the sum of the rows under them, but were read as plain items, since other such rows are not: ${names(kept)}. If they are summaries, set \`parentColumn\`.`,
    );
  else if (others.length > 0)
    warnings.stress(
      'summaries',
      `These are not the sum of the rows under them, so they were read as plain items: ${names(others)}. If they are summaries, set \`parentColumn\`, or leave their numbers empty.`,
    );
  else if (!isPlain)
    warnings.stress(
      'summaries',
      `These were read as summaries, since their sizes add up those of the rows under them: ${names(kept)}. If they are none, set \`summaries\` to false.`,
    );
  return isBelieved ? candidates.keep(kept) : undefined;
}
