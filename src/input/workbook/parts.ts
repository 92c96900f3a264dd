// Finds the parts of a workbook by their relationships, as ECMA-376 Part 2 has it, since their names are only a custom.
import { posix } from 'node:path';
import { unreadable } from '../text.js';
import { Archive, HOW_TO_SAVE } from './archive.js';
import type { Census } from './extent.js';
import { isTrue, tagsIn } from './tags.js';

/** A tab that has cells, and so is no chart. */
export interface Tab {
  readonly name: string;
  readonly isHidden: boolean;
  read(): Promise<string>;
}

export interface Parts {
  readonly tabs: Tab[];
  readonly sharedStrings: string;
  readonly styles: string;
  /** Whether day 0 is in 1904, as in old workbooks from a Mac. */
  readonly countsFrom1904: boolean;
  /** Whether the program that wrote it has left it to the next one to compute the formulas. */
  readonly asksForRecalculation: boolean;
}

interface Relationship {
  readonly id: string | undefined;
  /** The last word of its type, which strict and transitional workbooks share. */
  readonly kind: string;
  readonly part: string;
}

export async function findParts(body: Buffer, census: Census): Promise<Parts> {
  const archive = await Archive.open(body);
  const read = async (part?: string): Promise<string> => census.count((part && (await archive.read(part))) ?? '');
  const relationshipsOf = async (part: string): Promise<Relationship[]> => {
    const folder = posix.dirname(part);
    const tags = tagsIn(await read(posix.join(folder, '_rels', `${posix.basename(part)}.rels`)), 'Relationship');
    return tags.map(({ Id, Type = '', Target = '' }) => ({
      id: Id,
      kind: posix.basename(Type),
      part: posix.resolve('/', folder, Target.replaceAll('\\', '/')),
    }));
  };
  const partOf = (relationships: Relationship[], wanted: string): string | undefined =>
    relationships.find(({ kind }) => kind === wanted)?.part;

  const main = partOf(await relationshipsOf(''), 'officeDocument') ?? 'xl/workbook.xml';
  const workbook = await read(main);
  const sheets = tagsIn(workbook, 'sheet');
  if (sheets.length === 0) throw unreadable(`The file is an archive, but no .xlsx workbook. ${HOW_TO_SAVE}`);
  const relationships = await relationshipsOf(main);
  const partById = new Map(relationships.filter(({ kind }) => kind === 'worksheet').map(({ id, part }) => [id, part]));
  const tabs = sheets.flatMap(({ id, name = '', state = 'visible' }) => {
    const part = partById.get(id);
    return partById.delete(id) ? [{ name, isHidden: /hidden/i.test(state), read: () => read(part) }] : [];
  });
  return {
    tabs,
    sharedStrings: await read(partOf(relationships, 'sharedStrings')),
    styles: await read(partOf(relationships, 'styles')),
    countsFrom1904: isTrue(tagsIn(workbook, 'workbookPr').at(0)?.date1904),
    asksForRecalculation: isTrue(tagsIn(workbook, 'calcPr').at(0)?.fullCalcOnLoad),
  };
}
