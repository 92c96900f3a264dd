// Finished or dropped work that is about to be planned like any other.
import { quote } from '../../../support/errors.js';
import { isSameText } from '../../../support/words.js';
import type { Warning } from '../../warnings.js';
import type { Column } from '../cells/column.js';
import type { Circumstances } from '../circumstances.js';
import type { Usage } from './roles.js';
import type { Filters } from '../extent/conditions.js';
import { DONE_STATES, DROPPED_STATES, NO, NOTHING, YES } from '../vocabulary.js';
import { LONGEST_HEADING, wordsIn } from './headings.js';

const DATE =
  /^\d{1,4}[-/.]\s?[\p{L}\d]{1,9}[-/.]\s?\d{1,4}(?:\b|T)|^(?:\p{L}+,? )?\d{1,2}[-/. ]+[\p{L}\d]{1,9}[-/., ]+\d{2,4}\b|^\p{L}{3,9}\.? \d{1,2},? \d{4}/u;
/** Headings over a date that is only hoped for. */
const PLANNED = /\b(?:by|due|target|planned|expected|estimated|baseline|to be|soll|geplant)\b/i;

function wordOf(text: string): string {
  return text
    .toLowerCase()
    .replace('’', "'")
    .replace(/^[^\p{L}]{1,5}|[^\p{L}]{1,3}$/gu, '');
}

/** Each way out of the plan: the words for it, and the column that can be computed from a date. */
const EXITS = [
  {
    parameter: 'doneWhere',
    states: DONE_STATES,
    events: /actual\s+(?:finish|end)|resolution|completion/i,
    flag: 'Finished',
  },
  { parameter: 'excludeWhere', states: DROPPED_STATES, events: /archive|cancell?ation|deletion/i, flag: 'Left out' },
] as const;
type Exit = (typeof EXITS)[number];
type Advice = Omit<Warning, 'code'>;

/** What to say of the columns that have no role: of the first that has rows done, and of the first that has some dropped. */
export function stateWarnings(table: Circumstances & Usage & Filters, columns: Column[]): Advice[] {
  return EXITS.flatMap((exit) =>
    columns.flatMap((column) => wordWarning(table, column, exit) ?? dateWarning(table, column, exit) ?? []).slice(0, 1),
  );
}

/** A cell such as "Done", a yes under "Archived", or a no under "Active". */
function wordWarning(
  { conditions, parameters }: Circumstances & Filters,
  { heading, sample, index }: Column,
  exit: Exit,
): Advice | undefined {
  const { parameter, states } = exit;
  const own = conditions.filter(({ indices }) => indices.includes(index));
  const question = wordOf(wordsIn(heading).join(' ')).replace(/^(?:is|was|has been) | flag$/, '');
  const isAsked = states.has(question) || states.has(wordOf(heading));
  const answers = isAsked ? YES : parameter === 'excludeWhere' && question === 'active' ? NO : undefined;
  // Someone who has said which rows are done has said where to look, too. Another word there is still worth a warning.
  const isWatched = !parameters[parameter] || own.length > 0 || (parameter === 'excludeWhere' && answers);
  const state = [...(isWatched ? sample.keys() : [])].find(
    (cell) =>
      (states.has(wordOf(cell)) || answers?.has(cell.toLowerCase())) &&
      !own.some(({ value }) => isSameText(value, cell)),
  );
  if (state === undefined) return undefined;
  const entry = `${heading}:${state}`;
  return {
    detail: `Rows with ${quote(state)} under ${quote(heading)} are planned like any other. To leave them out, ${parameters[parameter] ? 'also set' : 'set'} \`${parameter}\` to ${quote(entry)}.`,
    remedy: { [parameter]: entry },
  };
}

/** A tracker fills in a date when a row is done or archived. */
function dateWarning({ parameters, consulted }: Circumstances & Usage, column: Column, exit: Exit): Advice | undefined {
  const { heading, sample } = column;
  const { parameter, states, events, flag } = exit;
  if (parameter === 'doneWhere' ? parameters.doneWhere : consulted.has(column)) return undefined;
  const words = wordsIn(heading);
  const isOfExit = words.some((word) => states.has(word.toLowerCase())) || events.test(words.join(' '));
  const cells = [...sample.keys()].filter((cell) => !NOTHING.has(cell.toLowerCase()));
  if (!isOfExit || PLANNED.test(words.join(' ')) || cells.length === 0 || !cells.every((cell) => DATE.test(cell)))
    return undefined;
  const cause = parameter === 'doneWhere' ? 'If they are done' : 'To leave them out';
  const [computed, entry] = [`${flag}:NOT(ISBLANK([${heading.slice(0, LONGEST_HEADING)}]))`, `${flag}:TRUE`];
  return {
    detail: `Rows with a date under ${quote(heading)} are planned like any other. ${cause}, set \`column\` to "${computed}" and \`${parameter}\` to "${entry}".`,
    remedy: { column: computed, [parameter]: entry },
  };
}
