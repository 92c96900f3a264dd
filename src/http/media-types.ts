import type { Upload } from '../input/upload.js';
import { FORMS, type Output, type Task } from '../pool/task.js';

export const WORKBOOK_TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet';

/** The last three are taken so that their reader can say how to save the file. Browsers also send CSV as the first of them. */
export const UPLOAD_FORMATS = new Map<string, Upload['format']>([
  ['application/json', 'json'],
  ['multipart/form-data', 'form'],
  ['text/csv', 'csv'],
  ['text/tab-separated-values', 'csv'],
  [WORKBOOK_TYPE, 'csv'],
  ['application/vnd.ms-excel.sheet.macroenabled.12', 'csv'],
  ['application/vnd.ms-excel', 'csv'],
  ['application/vnd.ms-excel.sheet.binary.macroenabled.12', 'csv'],
  ['application/vnd.oasis.opendocument.spreadsheet', 'csv'],
]);

export const OUTPUT_TYPES: Record<Output, string> = {
  svg: 'image/svg+xml',
  png: 'image/png',
  csv: 'text/csv; charset=utf-8',
  xlsx: WORKBOOK_TYPE,
  lp: 'text/plain; charset=utf-8',
};

const OUTPUTS = new Map<string, Output | 'json'>([
  ['image/svg+xml', 'svg'],
  ['image/png', 'png'],
  ['image/*', 'png'],
  ['text/csv', 'csv'],
  [WORKBOOK_TYPE, 'xlsx'],
  ['application/json', 'json'],
  ['application/*', 'json'],
  ['*/*', 'json'],
]);

/** The form that `Accept` ranks first among those that the operation has. Among equals, the first named wins. */
export function outputWanted(operation: Task['operation'], accept = ''): Output | undefined {
  if (operation === 'export') return 'lp';
  if (!FORMS[operation] || !/image\/|text\/csv|spreadsheetml/i.test(accept)) return undefined;
  const isOffered = (output?: Output | 'json'): boolean => output === 'json' || FORMS[operation]!.includes(output!);
  const [best] = accept
    .toLowerCase()
    .split(',')
    .map((range) => ({ type: range.split(';')[0].trim(), quality: Number(/;\s*q=([\d.]+)/.exec(range)?.[1] ?? 1) }))
    .filter(({ type, quality }) => quality > 0 && isOffered(OUTPUTS.get(type)))
    .sort((a, b) => b.quality - a.quality || Number(a.type.includes('*')) - Number(b.type.includes('*')));
  const output = OUTPUTS.get(best?.type);
  return output === 'json' ? undefined : output;
}
