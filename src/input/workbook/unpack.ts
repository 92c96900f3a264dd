import { Unzip, UnzipInflate } from 'fflate';
import { unreadable } from '../text.js';
import { tooLarge } from './extent.js';

const MOST_UNPACKED_BYTES = 64 * 2 ** 20;
const MOST_PARTS = 2000;
/** A step unpacks to at most about a thousand times this. */
const STEP_BYTES = 1 << 14;

/** Pictures, charts, comments and pivot tables are never unpacked. */
const NEEDED_PART =
  /^(?:\[Content_Types\]\.xml|_rels\/\.rels|xl\/(?:_rels\/workbook\d*\.xml\.rels|(?:workbook|styles|sharedStrings)\d*\.xml|worksheets\/[^/]+\.xml))$/i;

export const HOW_TO_SAVE = 'Open it in a spreadsheet program, and save it as .xlsx or CSV with no password.';

/** The parts of a workbook that hold its cells, by name. Linear. */
export function unpackWorkbook(body: Buffer): Map<string, Buffer> {
  if (body.toString('hex', 0, 4) === 'd0cf11e0') {
    throw unreadable(`The workbook is protected by a password, or in the old .xls format. ${HOW_TO_SAVE}`);
  }
  if (body.subarray(0, 200).includes('opendocument.'))
    throw unreadable(`The file is in the .ods format. ${HOW_TO_SAVE}`);
  const parts = unpack(body);
  if (![...parts.keys()].some((name) => /^xl\/workbook/i.test(name))) {
    throw unreadable(`The file is an archive, but no .xlsx workbook. ${HOW_TO_SAVE}`);
  }
  return parts;
}

/** Counts bytes as they come out, since the sizes that an archive declares can be false. */
function unpack(body: Buffer): Map<string, Buffer> {
  const parts = new Map<string, Buffer>();
  let [unpackedBytes, partCount, openParts] = [0, 0, 0];
  const archive = new Unzip((file) => {
    if (++partCount > MOST_PARTS) throw tooLarge('parts', MOST_PARTS);
    const name = file.name.replaceAll('\\', '/');
    if (!NEEDED_PART.test(name)) return;
    const chunks: Uint8Array[] = [];
    openParts++;
    file.ondata = (error, chunk, isLast): void => {
      if (error) throw error;
      if ((unpackedBytes += chunk.length) > MOST_UNPACKED_BYTES) throw tooLarge('unpacked bytes', MOST_UNPACKED_BYTES);
      chunks.push(chunk);
      if (!isLast) return;
      parts.set(name, Buffer.concat(chunks));
      openParts--;
    };
    file.start();
  });
  archive.register(UnzipInflate);
  for (let at = 0; at < body.length; at += STEP_BYTES) {
    archive.push(body.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= body.length);
  }
  if (openParts > 0) throw new Error('A part is cut off');
  return parts;
}
