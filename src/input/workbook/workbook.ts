import { zipSync } from 'fflate';
import type { Sheet as Worksheet } from 'hucre';
import { readXlsx } from 'hucre/xlsx';
import type { Limits } from '../../instance/instance.js';
import { KnapgraphError, quote, quoteAll } from '../../support/errors.js';
import { counted } from '../../support/words.js';
import { badParameter } from '../parameters.js';
import { isSameText } from '../table/extent/conditions.js';
import { MOST_COLUMNS, tooWide, type Sheet } from '../table/cells/sheet.js';
import { Texts } from '../table/cells/texts.js';
import { unreadable } from '../text.js';
import { textOf } from './cell-text.js';
import { checkExtent } from './extent.js';
import { HOW_TO_SAVE, unpackWorkbook } from './unpack.js';

/** The sheet that is `wanted`, by its name or its place, or else all that are not hidden. */
export async function workbookSheets(body: Buffer, wanted: string | undefined, limits: Limits): Promise<Sheet[]> {
  const worksheets = await readWorksheets(body, limits);
  if (wanted === undefined) return worksheets.filter(({ hidden, veryHidden }) => !hidden && !veryHidden).map(sheetOf);
  const found = worksheets.find(({ name }) => isSameText(name.trim(), wanted.trim())) ?? worksheets[Number(wanted) - 1];
  if (found) return [sheetOf(found)];
  const names = quoteAll(worksheets.map(({ name }) => name));
  throw badParameter('sheet', `There is no sheet ${quote(wanted)}. The workbook has ${names}.`);
}

async function readWorksheets(body: Buffer, { memoryBytes }: Limits): Promise<Worksheet[]> {
  try {
    // Column widths mean nothing here, and the library would spell out each range of them.
    const parts = new Map(
      [...unpackWorkbook(body)].map(([name, part]) => [
        name,
        part.toString('latin1').replace(/<(?:\w+:)?col\s[^<>]*>/g, ''),
      ]),
    );
    checkExtent(parts.values(), memoryBytes);
    const isWorksheet = findWorksheets(parts);
    const files = Object.fromEntries([...parts].map(([name, xml]) => [name, Buffer.from(xml, 'latin1')]));
    const archive = zipSync(files, { level: 0 });
    return (await readXlsx(archive, { readStyles: true, sheets: ({ index }) => isWorksheet[index] })).sheets;
  } catch (error) {
    throw error instanceof KnapgraphError ? error : unreadable(`The workbook is damaged or cut off. ${HOW_TO_SAVE}`);
  }
}

/** By tab: whether it has cells of its own. The library fails on a tab that holds a chart. */
function findWorksheets(parts: Map<string, string>): boolean[] {
  const tagsIn = (part: RegExp, tag: string): string[] =>
    [...parts]
      .find(([name]) => part.test(name))?.[1]
      .match(new RegExp(String.raw`<(?:\w+:)?${tag}\s(?:"[^"<]*"|[^<>"])*`, 'g')) ?? [];
  const idOf = (tag: string): string | undefined => /[\s:]id\s*=\s*["']([^"']*)/i.exec(tag)?.[1];
  const idByFile = new Map(
    tagsIn(/^xl\/_rels/i, 'Relationship').map((tag) => [/worksheets\/([^/"']+)["']/i.exec(tag)?.[1], idOf(tag)]),
  );
  idByFile.delete(undefined);
  const ids = new Set(idByFile.values());
  return tagsIn(/^xl\/workbook/i, 'sheet').map((tag) => ids.delete(idOf(tag)));
}

function sheetOf(worksheet: Worksheet): Sheet {
  const { name, rows, cells: details, rowDefs } = worksheet;
  const warnings: string[] = [];
  const hiddenCount = [...(rowDefs ?? [])].filter(
    ([row, { hidden }]) => hidden && rows[row]?.some((value) => value !== null),
  ).length;
  if (hiddenCount > 0) {
    warnings.push(
      `The sheet hides ${counted(hiddenCount, 'row')}, which were read too. To leave rows out, set \`excludeWhere\`.`,
    );
  }
  if (fillMergedCells(worksheet)) warnings.push('A cell that is merged over several rows was read in each of them.');
  return {
    name,
    warnings,
    forEachRow(visit) {
      rows.forEach((row, index) => {
        const cells = row.map((value, column) => textOf(value, details?.get(`${index},${column}`)));
        if (cells.findLastIndex(Boolean) + 1 >= MOST_COLUMNS) throw tooWide(index + 1);
        const values = row.map((value) => (typeof value === 'number' && Number.isFinite(value) ? value : undefined));
        visit({ number: index + 1, cells: Texts.of(cells.slice(0, MOST_COLUMNS)), values });
      });
    },
  };
}

/** Repeats a cell in each row that it is merged over, and says whether there was any. Merged titles are left alone. */
function fillMergedCells({ rows, cells: details, merges = [] }: Worksheet): boolean {
  let isAnyFilled = false;
  for (const { startRow, endRow, startCol, endCol } of merges) {
    const value = startCol === endCol ? (rows[startRow]?.[startCol] ?? null) : null;
    const detail = details?.get(`${startRow},${startCol}`);
    for (let row = startRow + 1; value !== null && row <= endRow && rows[row]?.[startCol] === null; row++) {
      rows[row][startCol] = value;
      if (detail) details!.set(`${row},${startCol}`, detail);
      isAnyFilled = true;
    }
  }
  return isAnyFilled;
}
