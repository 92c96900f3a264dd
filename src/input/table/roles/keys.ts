// The ids are where the links point. A heading only proposes a column, and the cells of the links can overrule it.
import { quote } from '../../../support/errors.js';
import { entriesOf } from '../../../support/indexed.js';
import { Warnings } from '../../warnings.js';
import { Column } from '../cells/column.js';
import { linesWhere, type Filters } from '../extent/conditions.js';
import { HAS_TOTAL } from '../extent/totals.js';
import type { Circumstances } from '../circumstances.js';
import type { Grid } from '../cells/cells.js';
import { evidenceIn, type LinkSource } from '../values/link-table.js';
import { Names, plainForms } from '../values/names.js';
import { namesIn } from '../values/relations.js';
import { ROLES } from '../vocabulary.js';
import { RANKS } from './headings.js';
import { assignRoles, type Usage } from './roles.js';

const MOST_CANDIDATES = 6;
/** The share of the lines that a column of ids fills. Totals and notes have none. */
const LEAST_FILLED = 0.7;
const ID_HEADING = /(?:^|[^\p{L}])(?:id|key|code|no|nr|number|ref)(?:$|[^\p{L}])|#|id$/iu;

/** What some cells of links say of a way to name the lines. */
export interface Evidence {
  /** The names that lead to another line, and those that do not. */
  readonly found: number;
  readonly lost: string[];
  /** Whether one that was found is more than a small number, which many columns hold by chance. */
  readonly isTelling: boolean;
}

export interface Keys extends Evidence {
  readonly column: Column;
  readonly names: Names;
}

/** From cells with their lines. */
export function weigh(cells: Iterable<[string, number]>, names: Names): Evidence {
  const lost: string[] = [];
  let [found, isTelling] = [0, false];
  for (const [cell, line] of cells) {
    for (const name of namesIn(cell, names)) {
      const target = names.find(name);
      if (target < 0 || target === line) lost.push(name);
      else [found, isTelling] = [found + 1, isTelling || !/^\d{1,3}(?:\.0)?$/.test(plainForms(name).at(-1)!)];
    }
  }
  return { found, lost, isTelling };
}

function samplesOf(columns: Column[]): [string, number][] {
  return columns.flatMap(({ sample }) => [...sample]);
}

/** `APP-12` and `b-7` have one shape. */
export function shapeOf(name: string): string {
  return name
    .slice(0, 100)
    .replace(/\p{L}[\p{L}\s]*/gu, 'a')
    .replace(/\d+(?:\.\d+)*/g, '9');
}

function namesOf({ cells }: Column, { parameters, limits }: Circumstances, aliases: Column[] = []): Names {
  return new Names(
    cells,
    aliases.map((alias) => alias.cells),
    parameters.needsSeparator,
    limits.maxEdges,
  );
}

/** The columns that could hold ids: they have no role but perhaps a label's, and a different cell on most lines. */
function candidatesIn({ cells, roles, limited }: Grid & Usage, links: Column[]): Column[] {
  const hasRole = new Set([...links, ...limited, ...ROLES.flatMap((role) => (role === 'label' ? [] : roles[role]))]);
  return cells.columns.filter(
    (column) => !hasRole.has(column) && column.isDistinct && column.filled >= LEAST_FILLED * cells.rows.length,
  );
}

/** The column in which more of the links are found than by the `current` names, if any. Reads only columns that could be it. */
export function findKeyColumn(links: Column[], current: Names, table: Circumstances & Grid & Usage): Keys | undefined {
  const samples = samplesOf(links);
  const { found, lost } = weigh(samples, current);
  const shapes = new Set(
    lost
      .flatMap((name) => name.split(/\s+/, 50).concat(name))
      .flatMap(plainForms)
      .map(shapeOf),
  );
  const candidates = candidatesIn(table, links)
    .filter(({ sample }) => [...sample.keys()].some((cell) => shapes.has(shapeOf(cell))))
    .slice(0, MOST_CANDIDATES);
  table.cells.load(candidates);
  const [best] = candidates
    .map((column) => ({ column, names: namesOf(column, table) }))
    .map((keys) => ({ ...keys, ...weigh(samples, keys.names) }))
    .sort((a, b) => b.found - a.found);
  return best?.found > found && (best.found > best.lost.length || (best.isTelling && found === 0)) ? best : undefined;
}

/**
 * The names of the lines. Where the links point into another column than the one whose heading proposed it, that column
 * becomes the ids. Where that is likely but not sure, or `idColumn` says otherwise, it is the `rival`.
 */
export function chooseNames(table: Circumstances & Grid & Usage & Filters & LinkSource): {
  names: Names;
  rival?: Column;
} {
  const { roles, parameters, warnings } = table;
  const links = [
    ...roles.needs,
    ...roles.blocks,
    ...roles.corequisites,
    ...roles.conflicts,
    ...evidenceIn(table.linkTable),
  ];
  const proposed = currentNames(table, links);
  const distinct = insteadOfRepeatedNames(proposed, table);
  const names = distinct ? withIds(distinct, table, links) : proposed;
  const keys = findKeyColumn(links, names, table);
  if (!keys) return { names: (pointsAtRows(links, names, table) && withIds(undefined, table, links)) || names };
  if (!parameters.idColumn && isConvincing(keys, table)) return { names: withIds(keys.column, table, links) };
  warnings.stress(
    'links',
    `The links seem to name the cells under ${quote(keys.column.heading)}. If those are the ids, set \`idColumn\` to that.`,
  );
  return { names, rival: keys.column };
}

/** Whether the ids are so far only names, or the rows' numbers. */
function areIdsMakeshift({ header, roles }: Grid & Usage): boolean {
  return roles.id.every(({ index }) => header.ranks.label[index] < RANKS.none);
}

/** Two tasks may both be called "Review". Then the ids are in a column that is headed like one, or stands before them. */
function insteadOfRepeatedNames(names: Names, table: Circumstances & Grid & Usage & Filters): Column | undefined {
  const { header, cells, roles, parameters, conditions } = table;
  if (names.areDistinct || parameters.idColumn || roles.mode.length > 0 || !areIdsMakeshift(table)) return undefined;
  const isDone = linesWhere('doneWhere', conditions, cells.columns, cells.rows.length, new Warnings());
  const isRepeat = (name: string, line: number): boolean =>
    name !== '' && names.withId(name) !== line && !isDone[line] && !HAS_TOTAL.test(name);
  if (!entriesOf(names.ids).some(isRepeat)) return undefined;
  const rankOf = ({ index }: Column): number =>
    Math.min(header.ranks.id[index], index < roles.id[0].index ? RANKS.last + 1 : RANKS.none);
  const [best] = candidatesIn(table, [])
    .filter((column) => rankOf(column) < RANKS.none)
    .sort((a, b) => rankOf(a) - rankOf(b));
  if (best) cells.load([best]);
  return best;
}

function isConvincing({ column, isTelling, lost }: Keys, table: Circumstances & Grid & Usage): boolean {
  const { roles, parameters } = table;
  const leads = roles.id.length === 0 || column.index < roles.id[0].index;
  const isCoded = [...column.sample.keys()].every((cell) => !/\p{Ll}/u.test(cell) || /\d/.test(cell));
  if (isTelling) return leads || isCoded || ID_HEADING.test(column.heading);
  return (
    areIdsMakeshift(table) &&
    (leads || ID_HEADING.test(column.heading)) &&
    (!parameters.unknownNeeds || lost.length === 0)
  );
}

/** A scheduler shows its tasks by name, and links them by their rows. */
function pointsAtRows(links: Column[], names: Names, table: Circumstances & Grid & Usage): boolean {
  const { roles, parameters, warnings } = table;
  if (roles.id.length === 0 || !areIdsMakeshift(table) || parameters.idColumn || parameters.unknownNeeds) return false;
  const samples = samplesOf(links);
  if (samples.length === 0 || weigh(samples, names).found > 0) return false;
  const { found, lost } = weigh(samples, namesOf(numbering(table, []), table));
  if (found === 0 || lost.length > 0) return false;
  warnings.note(
    'links',
    `The links were read as the numbers of rows, from 1 below the header. If they are none, set \`needsColumn\`.`,
  );
  return true;
}

/** Gives the roles anew, with this column for the ids, or with none. */
function withIds(column: Column | undefined, table: Circumstances & Grid & Usage, links: Column[]): Names {
  const { header, cells, parameters, needsNumbers } = table;
  const { id } = header.ranks;
  if (column) id[column.index] = RANKS.named;
  else id.fill(RANKS.none);
  Object.assign(table.roles, assignRoles(header, cells.columns, parameters, needsNumbers));
  return currentNames(table, links);
}

function currentNames(table: Circumstances & Grid & Usage, links: Column[]): Names {
  const { roles, cells, warnings } = table;
  if (roles.id.length > 0) return namesOf(roles.id[0], table, roles.aliases);
  const plain = namesOf(numbering(table, []), table, roles.aliases);
  const gaps = cells.gaps.filter((line) => line > 0 && line < cells.rows.length);
  if (gaps.length === 0 || links.length === 0) return plain;

  // A scheduler gives an empty row a number too, and a script that lists items does not.
  const spaced = namesOf(numbering(table, gaps), table, roles.aliases);
  const all = links.flatMap((column) => cells.rows.map((_, line): [string, number] => [column.cells.at(line), line]));
  if (all.every(([cell]) => namesIn(cell, plain).every((name) => plain.find(name) === spaced.find(name)))) return plain;
  const isSpaced = weigh(all, spaced).found > weigh(all, plain).found;
  warnings.stress(
    'links',
    isSpaced
      ? 'The links are the numbers of rows, and the empty rows were counted too. If they should not be, remove them.'
      : `The links are the numbers of rows, and the empty rows were not counted. To count them, set \`column\` to "ID:ROW()-${cells.rows[0] - 1}".`,
  );
  return isSpaced ? spaced : plain;
}

/** The lines' places from 1, where each of the `gaps` takes a place too. */
function numbering({ cells }: Grid, gaps: number[]): Column {
  const column = new Column(-1, '');
  for (let line = 0, skipped = 0; line < cells.rows.length; line++) {
    while (gaps[skipped] <= line) skipped++;
    column.cells.addString(`${line + skipped + 1}`);
  }
  return column;
}
