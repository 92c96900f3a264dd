// Finished or dropped work that is about to be planned like any other.
import { quote } from '../../../support/errors.js';
import { isSameText } from '../../../support/words.js';
import type { Column } from '../cells/column.js';
import type { Table } from '../table.js';
import { DONE_STATES, DROPPED_STATES, NOTHING, YES } from '../vocabulary.js';
import { LONGEST_HEADING } from './headings.js';

const DATE =
  /^\d{1,4}[-/.]\s?[\p{L}\d]{1,9}[-/.]\s?\d{1,4}\b|^(?:\p{L}+,? )?\d{1,2}[-/. ]+[\p{L}\d]{1,9}[-/., ]+\d{2,4}\b|^\p{L}{3,9}\.? \d{1,2},? \d{4}/u;
/** Headings over a date that is only hoped for. */
const PLANNED = /\b(?:by|due|target|planned|expected|estimated|baseline|to be|soll|geplant)\b/i;

function wordOf(text: string): string {
  return text
    .toLowerCase()
    .replace('’', "'")
    .replace(/^[^\p{L}]{1,5}|[^\p{L}]{1,3}$/gu, '');
}

/** What to say of a column that has no role, if it tells that some rows are done or dropped. */
export function stateWarning(table: Table, column: Column): string | undefined {
  const { heading, sample, index } = column;
  const isHandled = (cell: string): boolean =>
    table.conditions.some(({ indices, value }) => indices.includes(index) && isSameText(value, cell));
  const find = (states: Set<string>): string | undefined =>
    [...sample.keys()].find(
      (cell) =>
        (states.has(wordOf(cell)) || (states.has(wordOf(heading)) && YES.has(cell.toLowerCase()))) && !isHandled(cell),
    );
  // Someone who has said which rows are done has said where to look, too. Another word there is still worth a warning.
  const isWatched = (parameter: 'doneWhere' | 'excludeWhere'): boolean =>
    !table.parameters[parameter] || table.conditions.some(({ indices }) => indices.includes(index));
  const done = isWatched('doneWhere') ? find(DONE_STATES) : undefined;
  const state = done ?? (isWatched('excludeWhere') ? find(DROPPED_STATES) : undefined);
  if (state === undefined) return table.parameters.doneWhere ? undefined : dateWarning(column);
  const parameter = done ? 'doneWhere' : 'excludeWhere';
  const remedy = `${table.parameters[parameter] ? 'also set' : 'set'} \`${parameter}\` to ${quote(`${heading}:${state}`)}`;
  return `Rows with ${quote(state)} under ${quote(heading)} are planned like any other. To leave them out, ${remedy}.`;
}

/** A tracker fills in a date when a row is done. */
function dateWarning({ heading, sample }: Column): string | undefined {
  const words = heading.slice(0, LONGEST_HEADING).replace(/(?<=\p{Ll})(?=\p{Lu})|_/gu, ' ');
  const isOfDone =
    words
      .toLowerCase()
      .split(/[^\p{L}]+/u)
      .some((word) => DONE_STATES.has(word)) || /actual\s+(?:finish|end)|resolution|completion/i.test(words);
  const cells = [...sample.keys()].filter((cell) => !NOTHING.has(cell.toLowerCase()));
  if (!isOfDone || PLANNED.test(words) || cells.length === 0 || !cells.every((cell) => DATE.test(cell)))
    return undefined;
  return `Rows with a date under ${quote(heading)} are planned like any other. If they are done, set \`column\` to "Finished:NOT(ISBLANK([${heading.slice(0, LONGEST_HEADING)}]))" and \`doneWhere\` to "Finished:TRUE".`;
}
