// Links in a table of their own, which has a row for each. The headings say which way they run, and the cells which column
// has the items.
import { invalid, KnapgraphError, quote, quoteAll } from '../../../support/errors.js';
import { badParameter, type Parameters } from '../../parameters.js';
import { Warnings } from '../../warnings.js';
import { Cells, type Grid } from '../cells/cells.js';
import { Column } from '../cells/column.js';
import type { Sheet } from '../cells/sheet.js';
import { Texts } from '../cells/texts.js';
import { findHeader, type Header } from '../extent/header.js';
import { Faults } from '../faults.js';
import { normalize, RANKS } from '../roles/headings.js';
import type { Circumstances } from '../circumstances.js';
import type { Links } from './links.js';
import { AMBIGUOUS, type Names } from './names.js';
import { relationOf } from './relations.js';

export const LINK_ROLES = ['needs', 'blocks', 'conflicts'] as const;
export type LinkRole = (typeof LINK_ROLES)[number];

export interface LinkTable {
  readonly header: Header;
  readonly columns: Column[];
  /** By line: the row's number. */
  readonly rows: number[];
  /** Those that may name the item which a row is about. */
  readonly subjects: Column[];
  /** Those that name what it is linked to. */
  readonly objects: { readonly role: LinkRole; readonly column: Column }[];
}

const REMEDY = 'Name the column of the items with `linkItemColumn`, and that of what they need with `linkNeedsColumn`.';

/** Undefined where the links stand beside the items. */
export interface LinkSource {
  readonly linkTable: LinkTable | undefined;
}

/** Undefined if there are no `sheets`. Linear. */
export function openLinkTable(sheets: Sheet[] | undefined, circumstances: Circumstances): LinkTable | undefined {
  const { linkItemColumn, linkNeedsColumn } = circumstances.parameters;
  if (!sheets && (linkItemColumn ?? linkNeedsColumn) !== undefined)
    throw badParameter(
      linkItemColumn === undefined ? 'linkNeedsColumn' : 'linkItemColumn',
      'There is no table of links. Send one, or set `linksSheet`.',
    );
  if (!sheets) return undefined;
  const warnings = new Warnings();
  try {
    const mentioned = [linkItemColumn ?? [], linkNeedsColumn ?? []].flat();
    const header = findHeader(sheets, { parameters: {}, mentioned }, warnings);
    const faults = new Faults();
    const { columns, rows } = new Cells(header, () => true, { ...circumstances, parameters: {}, warnings }, faults);
    faults.throwIfAny();
    circumstances.warnings.note('links', ...warnings.texts.map((warning) => `In the links: ${warning}`));
    return { header, columns, rows, ...assignEnds(header, columns, circumstances.parameters) };
  } catch (error) {
    if (!(error instanceof KnapgraphError) || error.detail.startsWith('In the parameter')) throw error;
    throw new KnapgraphError(error.code, `In the links: ${error.detail}`, error.errors);
  }
}

function assignEnds(
  { ranks, headings }: Header,
  columns: Column[],
  parameters: Parameters,
): Pick<LinkTable, 'subjects' | 'objects'> {
  const all = quoteAll(headings.filter(Boolean));
  const [subject, needs] = (['linkItemColumn', 'linkNeedsColumn'] as const).map((name) => {
    const wanted = parameters[name];
    const column = columns.find(({ heading }) => wanted !== undefined && normalize(heading) === normalize(wanted));
    if (wanted !== undefined && !column)
      throw badParameter(name, `The links have no column ${quote(wanted)}, but ${all}.`);
    return column;
  });
  const headed = LINK_ROLES.flatMap((role) =>
    columns
      .filter((column) => column !== subject && ranks[role][column.index] < RANKS.none)
      .map((column) => ({ role, column })),
  );
  let objects = needs ? [{ role: 'needs' as LinkRole, column: needs }] : headed;
  const rest = (): Column[] => columns.filter((column) => !objects.some((own) => own.column === column));
  // Beside "Predecessor" and nothing else that names items, "Successor" is the item itself.
  const isIdentifier = ({ index }: Column): boolean => ranks.id[index] < RANKS.none;
  if (!subject && !rest().some(isIdentifier) && objects.map(({ role }) => role).join() === 'needs,blocks')
    objects = objects.slice(0, 1);
  if (objects.length === 0 || (subject && subject === needs))
    throw badParameter(
      'linkNeedsColumn',
      `The headings of the links, ${all}, do not say which way they run. ${REMEDY}`,
    );
  return { objects, subjects: subject ? [subject] : rest().filter(({ filled }) => filled > 0) };
}

/** The cells that name items, as evidence of where the ids are. They stand on no line of the items' table. */
export function evidenceIn(linkTable: LinkTable | undefined): Column[] {
  return (linkTable?.objects ?? []).map(({ column: { heading, sample } }) => {
    const column = new Column(-1, heading);
    for (const cell of sample.keys()) column.sample.set(cell, -1);
    return column;
  });
}

/** Adds each row's links to those of the item that it is about. Linear. */
export function addLinks(
  linkTable: LinkTable,
  table: Circumstances & Grid,
  names: Names,
  links: Record<LinkRole, Links>,
): void {
  const { rows, objects } = linkTable;
  const { parameters, faults, warnings } = table;
  if (rows.length === 0) return;
  const subject = subjectOf(linkTable, names);
  judgeOthers(linkTable, subject, warnings);
  const outside = new Set<string>();
  const lines = rows.map((row, place) => {
    const name = subject.cells.at(place);
    const line = names.find(name);
    if (line >= 0 || objects.every(({ column }) => column.cells.isEmpty(place))) return line;
    const complaint = !name
      ? 'The cell is empty. Name the item, or remove the row.'
      : line === AMBIGUOUS
        ? `${quote(name)} names more than one item. Write the id.`
        : `No item has the id ${quote(name)}. Correct it, or if it lies outside the table, set \`unknownNeeds\`.`;
    if (name && line !== AMBIGUOUS && parameters.unknownNeeds) outside.add(name);
    else faults.add('/graph/edges', row, `${subject.heading}, in the links`, complaint);
    return line;
  });
  for (const { role, column } of objects) {
    links[role].addColumn(new Column(-1, `${column.heading}, in the links`), column.cells, lines, rows);
    if (role !== 'blocks' || outside.size === 0) continue;
    // What lies outside the table may still be needed by an item in it.
    const blocked = lines.flatMap((line, place) =>
      (line < 0 ? (names.split(column.cells.at(place)) ?? []) : []).map((name) => ({ line: names.find(name), place })),
    );
    links.needs.addColumn(
      new Column(-1, `${subject.heading}, in the links`),
      Texts.of(blocked.map(({ place }) => subject.cells.at(place))),
      blocked.map(({ line }) => line),
      blocked.map(({ place }) => rows[place]),
    );
  }
  if (outside.size > 0)
    warnings.note('links', `The links are also about items that are not in the table: ${quoteAll([...outside])}.`);
}

/** The column in which most cells name items. If there are several, they must name the same. */
function subjectOf({ subjects, header }: LinkTable, names: Names): Column {
  const shareFound = ({ sample }: Column): number =>
    [...sample.keys()].filter((cell) => names.find(cell) >= 0).length / sample.size;
  const likely = subjects.length === 1 ? subjects : subjects.filter((column) => shareFound(column) > 0.5);
  const [subject] = likely;
  const agrees = ({ sample }: Column): boolean =>
    [...sample].every(([cell, place]) => names.find(cell) === names.find(subject.cells.at(place)));
  if (!subject || !likely.every(agrees))
    throw badParameter(
      'linkItemColumn',
      `It is not clear which of ${quoteAll(header.headings.filter(Boolean))} has the items that the links are about. ${REMEDY}`,
    );
  return subject;
}

/** The other columns are ignored, unless one says that the rows are links of different kinds. */
function judgeOthers({ columns, objects }: LinkTable, subject: Column, warnings: Warnings): void {
  const others = columns.filter(
    (own) => own.filled > 0 && own !== subject && !objects.some(({ column }) => column === own),
  );
  for (const { heading, sample } of others) {
    const kinds = new Set([...sample.keys()].map(relationOf));
    if (kinds.size > 1 && !kinds.has(undefined))
      throw invalid(
        '/graph/edges',
        `Under ${quote(heading)}, they are of different kinds: ${quoteAll([...sample.keys()], 6)}. Keep only dependencies, and have them all run one way.`,
        'In the links',
      );
  }
  if (others.length > 0)
    warnings.note('links', `In the links, ${quoteAll(others.map(({ heading }) => heading))} played no part.`);
}
