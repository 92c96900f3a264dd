// Has hucre parse the cells. It gets a workbook that is made for it, with nothing in it that it would misread.
import { zipSync } from 'fflate';
import type { Sheet as Parsed } from 'hucre';
import { readXlsx } from 'hucre/xlsx';
import { attributesOf, isTrue, PREFIX } from './tags.js';

const RELATIONSHIP = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const FIRST_CUSTOM_FORMAT = 164;

const COLUMNS = new RegExp(String.raw`<${PREFIX}col\s[^<>]*>`, 'g');
const PHONETIC_GUIDE = new RegExp(String.raw`<${PREFIX}rPh\s[^<]*<[^<]*</${PREFIX}t>\s*</${PREFIX}rPh>`, 'g');
const TEXT_FORMULA_WITH_NO_VALUE = new RegExp(
  String.raw`\st=["']str["'](?=[^<>]{0,200}>\s*<${PREFIX}f[\s>/][^<]*(?:</${PREFIX}f>\s*)?</${PREFIX}c>)`,
  'g',
);

export interface Worksheet extends Pick<Parsed, 'rows' | 'cells' | 'merges' | 'rowDefs' | 'outlineProperties'> {
  /** Ranges of columns, from 1. */
  readonly hiddenColumns: [first: number, last: number][];
}

/** The index of the style that a cell's `numFmt` stands for. */
export function styleOf(standIn = ''): number {
  return Number(standIn.slice(2, -1));
}

export async function parseWorksheets(
  sheets: string[],
  sharedStrings: string,
  styleCount: number,
): Promise<Worksheet[]> {
  const hiddenColumns = sheets.map((): Worksheet['hiddenColumns'] => []);
  const mended = sheets.map((xml, place) =>
    xml
      // The library would spell out each range of columns.
      .replace(COLUMNS, (tag) => {
        const { hidden, min, max } = attributesOf(tag);
        if (isTrue(hidden)) hiddenColumns[place].push([Number(min), Number(max)]);
        return '';
      })
      // It would take these for a part of the cell's text, and for an empty text.
      .replace(PHONETIC_GUIDE, '')
      .replace(TEXT_FORMULA_WITH_NO_VALUE, ''),
  );
  const parts: [kind: string, xml: string][] = [
    ...mended.map((xml): [string, string] => ['worksheet', xml]),
    ['sharedStrings', sharedStrings || '<sst/>'],
    ['styles', standInStyles(styleCount)],
  ];
  const files = {
    '[Content_Types].xml': '<Types/>',
    '_rels/.rels': relationships([['officeDocument', 'workbook']]),
    'workbook.xml': `<workbook><sheets>${repeated(sheets.length, (place) => `<sheet name="${place}" sheetId="${place + 1}" r:id="part${place}"/>`)}</sheets></workbook>`,
    '_rels/workbook.xml.rels': relationships(parts.map(([kind], place) => [kind, `part${place}`])),
    ...Object.fromEntries(parts.map(([, xml], place) => [`part${place}.xml`, xml])),
  };
  const bytes = Object.entries(files).map(([name, xml]) => [name, Buffer.from(xml, 'latin1')] as const);
  const workbook = await readXlsx(zipSync(Object.fromEntries(bytes), { level: 0 }), { readStyles: true });
  return workbook.sheets.map((sheet, place) => ({ ...sheet, hiddenColumns: hiddenColumns[place] }));
}

function repeated(count: number, write: (place: number) => string): string {
  return Array.from({ length: count }, (_, place) => write(place)).join('');
}

function relationships(targets: [kind: string, name: string][]): string {
  const tags = targets.map(
    ([kind, name]) => `<Relationship Id="${name}" Type="${RELATIONSHIP}/${kind}" Target="${name}.xml"/>`,
  );
  return `<Relationships>${tags.join('')}</Relationships>`;
}

/** The library takes durations and some currencies for dates. So each style gets a format that only tells its index. */
function standInStyles(count: number): string {
  const formats = repeated(
    count,
    (style) => `<numFmt numFmtId="${FIRST_CUSTOM_FORMAT + style}" formatCode='0"${style}"'/>`,
  );
  const styles = repeated(count, (style) => `<xf numFmtId="${FIRST_CUSTOM_FORMAT + style}" applyNumberFormat="1"/>`);
  return `<styleSheet><numFmts>${formats}</numFmts><cellXfs>${styles}</cellXfs></styleSheet>`;
}
