import { buffer } from 'node:stream/consumers';
import { fromBufferPromise, type Entry, type ZipFile } from 'yauzl';
import { unreadable } from '../text.js';
import { tooLarge } from './extent.js';

const MOST_UNPACKED_BYTES = 64 * 2 ** 20;
const MOST_PARTS = 2000;
const END_RECORD = { signature: 'PK\x05\x06', length: 22 };

export const HOW_TO_SAVE = 'Open it in a spreadsheet program, and save it as .xlsx or CSV with no password.';

/** The parts of a workbook, as the zip's central directory lists them. Only those that are asked for are unpacked. */
export class Archive {
  private unpackedBytes = 0;

  private constructor(
    private readonly zip: ZipFile,
    private readonly entries: Map<string, Entry>,
  ) {}

  static async open(body: Buffer): Promise<Archive> {
    if (body.toString('hex', 0, 4) === 'd0cf11e0')
      throw unreadable(`The workbook is protected by a password, or in the old .xls format. ${HOW_TO_SAVE}`);
    if (body.subarray(0, 200).includes('opendocument.'))
      throw unreadable(`The file is in the .ods format. ${HOW_TO_SAVE}`);
    const zip = await fromBufferPromise(withoutTrailer(body), { decodeStrings: false });
    if (zip.entryCount > MOST_PARTS) throw tooLarge('parts', MOST_PARTS);
    const entries = new Map<string, Entry>();
    for await (const entry of zip.eachEntry()) entries.set(keyOf(entry.fileNameRaw.toString()), entry);
    return new Archive(zip, entries);
  }

  /** A part in UTF-8, with one character for each byte. Unpacking fails as soon as it passes its declared size. */
  async read(name: string): Promise<string | undefined> {
    const entry = this.entries.get(keyOf(name));
    if (!entry) return undefined;
    if ((this.unpackedBytes += entry.uncompressedSize) > MOST_UNPACKED_BYTES)
      throw tooLarge('unpacked bytes', MOST_UNPACKED_BYTES);
    const part = await buffer(await this.zip.openReadStreamPromise(entry));
    const wide = { fffe: 'utf-16le', feff: 'utf-16be' }[part.toString('hex', 0, 2)];
    return (wide ? Buffer.from(new TextDecoder(wide).decode(part)) : part).toString('latin1');
  }
}

/** The names of parts do not depend on letter case. */
function keyOf(name: string): string {
  return name.replaceAll('\\', '/').replace(/^\//, '').toLowerCase();
}

/** A web application may print a few bytes after the archive that it sends. */
function withoutTrailer(body: Buffer): Buffer {
  const end = body.lastIndexOf(END_RECORD.signature) + END_RECORD.length;
  return body.subarray(0, end + body.readUInt16LE(end - 2));
}
