// archive → parts → worksheets → rows of text, as the user sees them
import type { Cell, CellValue } from 'hucre';
import type { Limits } from '../../instance/instance.js';
import { KnapgraphError, quote, quoteAll } from '../../support/errors.js';
import { isSameText } from '../../support/words.js';
import { badParameter, type Parameters } from '../parameters.js';
import { MOST_COLUMNS, tooWide, type Sheet } from '../table/cells/sheet.js';
import { Texts } from '../table/cells/texts.js';
import { TOTALS_SHEET } from '../table/output/csv.js';
import type { Sheets } from '../table/circumstances.js';
import { unreadable } from '../text.js';
import { HOW_TO_SAVE } from './archive.js';
import { Census } from './extent.js';
import { fillMergedCells, warnOfHidden } from './layout.js';
import { formatCodesOf, formatOf, type Format, type Shown } from './number-formats.js';
import { findParts, type Parts, type Tab } from './parts.js';
import { parseWorksheets, styleOf, type Worksheet } from './worksheets.js';

type Show = (value: CellValue, details: Cell | undefined) => Shown;

/**
 * For the items, the `sheet` that is wanted, by its name or its place, or else all but the hidden ones, the links and a
 * plan's totals. Without `hasItems`, it gives those only if there is no `linksSheet`. Linear.
 */
export async function workbookSheets(
  body: Buffer,
  { sheet, linksSheet }: Pick<Parameters, 'sheet' | 'linksSheet'>,
  limits: Limits,
  hasItems = true,
): Promise<Sheets> {
  try {
    const census = new Census(limits.memoryBytes);
    const parts = await findParts(body, census);
    const ofLinks = linksSheet === undefined ? [] : [tabNamed(parts.tabs, linksSheet, 'linksSheet')];
    const candidates = sheet === undefined ? parts.tabs.filter(mayHoldTable) : [tabNamed(parts.tabs, sheet, 'sheet')];
    const ofItems = hasItems || ofLinks.length === 0 ? candidates.filter((tab) => !ofLinks.includes(tab)) : [];
    if (hasItems && ofLinks.length > 0 && ofItems.length === 0)
      throw badParameter('linksSheet', 'That leaves no sheet for the items. Name another.');
    const tabs = [...ofItems, ...ofLinks];
    const codes = formatCodesOf(parts.styles);
    const sheets: string[] = [];
    for (const tab of tabs) sheets.push(await tab.read());
    const worksheets = await parseWorksheets(sheets, parts.sharedStrings, codes.length);
    const show = displayOf(parts, codes, worksheets);
    const all = worksheets.map((worksheet, place) => sheetOf(tabs[place].name, worksheet, show, census));
    return { items: all.slice(0, ofItems.length), links: ofLinks.length > 0 ? all.slice(-1) : undefined };
  } catch (error) {
    throw error instanceof KnapgraphError ? error : unreadable(`The workbook is damaged or cut off. ${HOW_TO_SAVE}`);
  }
}

function mayHoldTable({ name, isHidden }: Tab, place: number): boolean {
  return !isHidden && !(place === 1 && name === TOTALS_SHEET);
}

function tabNamed(tabs: Tab[], wanted: string, parameter: string): Tab {
  const found = tabs.find(({ name }) => isSameText(name.trim(), wanted.trim())) ?? tabs[Number(wanted) - 1];
  if (found) return found;
  const names = quoteAll(tabs.map(({ name }) => name));
  throw badParameter(parameter, `There is no sheet ${quote(wanted)}. The workbook has ${names}.`);
}

/**
 * A program that writes workbooks may leave their formulas uncomputed. It then saves no value for them, or else saves 0
 * for them all and asks for a recalculation. Such a cell shows its formula, so that it is neither empty nor 0.
 */
function displayOf({ asksForRecalculation, countsFrom1904 }: Parts, codes: string[], worksheets: Worksheet[]): Show {
  const hasResult = ({ formula, value }: Cell): boolean => formula !== undefined && Boolean(value);
  const isUncomputed =
    asksForRecalculation && !worksheets.some(({ cells }) => [...(cells?.values() ?? [])].some(hasResult));
  const formats: Format[] = [];
  return (value, details) => {
    if (details?.formula !== undefined && (value === null || (value === 0 && isUncomputed)))
      return { text: `=${details.formula || '…'}` };
    if (typeof value === 'boolean') return { text: value ? 'TRUE' : 'FALSE' };
    if (typeof value !== 'number') return { text: String(value ?? '').trim() };
    if (!Number.isFinite(value)) return { text: '#NUM!' };
    const style = styleOf(details?.style?.numFmt);
    return (formats[style] ??= formatOf(codes[style] ?? '', countsFrom1904))(value);
  };
}

function sheetOf(name: string, worksheet: Worksheet, show: Show, census: Census): Sheet {
  const { rows, cells: details, rowDefs } = worksheet;
  const warnings = warnOfHidden(worksheet);
  const mergedRows = fillMergedCells(worksheet, census);
  if (mergedRows.size > 0) warnings.push('A cell that is merged over several rows was read in each of them.');
  return {
    name,
    warnings,
    mergedRows,
    levelOf: (row) => rowDefs?.get(row - 1)?.outlineLevel ?? 0,
    isSummaryBelow: worksheet.outlineProperties?.summaryBelow ?? true,
    forEachRow(visit) {
      rows.forEach((row, index) => {
        const shown = row.map((value, column) => show(value, details?.get(`${index},${column}`)));
        if (shown.findLastIndex(({ text }) => text) + 1 >= MOST_COLUMNS) throw tooWide(index + 1);
        const cells = Texts.of(shown.slice(0, MOST_COLUMNS).map(({ text }) => text));
        visit({ number: index + 1, cells, values: shown.map(({ value }) => value) });
      });
    },
  };
}
