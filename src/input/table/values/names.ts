// What the text in a cell of links refers to.
import type { TableParameters } from '../../../generated/types.js';
import { entriesOf } from '../../../support/indexed.js';
import { narrowed } from '../../../support/words.js';
import { SEPARATORS } from '../../parameters.js';
import { TextIndex } from '../cells/text-index.js';
import { isAmong, signsOf, trimmedEnd, trimmedStart, type Signs, type Texts } from '../cells/texts.js';
import { NOTHING, OR } from '../vocabulary.js';

export const UNKNOWN = -1;
export const AMBIGUOUS = -2;

const SEPARATING = ';|,\r\n';
const ANY_SEPARATOR = new RegExp(`[${SEPARATING}]`);
const LONGEST_DECORATED = 300;

const LINK_TYPE = '(?:FS|SS|FF|SF|EA|AA|EE|AE|FD|DD|DF|FC|CC|CF)';
/** The comma in `1EA+1,5 Tage` separates no names. */
const DECIMAL_COMMA = new RegExp(
  String.raw`(${LINK_TYPE}\s?[+-]\s?\d{1,6}),(?=\d{1,6}\s?(?!${LINK_TYPE})[\p{L}%])`,
  'gu',
);

/** What programs put around an id: a project plan's link type and lag, a list's brackets and quotes, a hash sign. */
const DECORATIONS = [
  new RegExp(String.raw`(?<=[\p{L}\d])\s?${LINK_TYPE}(?:\s?[+-]\s?[\d.,]+\s?[\p{L}%]*\??)?$`, 'u'),
  /^[['"#{\s]+|(?<![\]'"}\s])[\]'"}\s]+$/g,
];

/** A name, and what is left of it without each decoration that it has. */
export function plainForms(name: string): string[] {
  const forms = name.length > LONGEST_DECORATED ? [] : DECORATIONS.map((pattern) => name.replace(pattern, ''));
  return [...new Set([name, ...forms])];
}

/** A name without the differences that retyping or a data frame bring: letter case, spacing, and `1.0` for `1`. */
function loosen(name: string): string {
  return narrowed(name)
    .normalize('NFC')
    .toLowerCase()
    .replace(/\s+/g, ' ')
    .replace(/^(\d+)\.0$/, '$1');
}

/** Lines with the same id are one item, which `firstOf` gives. */
function indexOf(
  lists: Texts[],
  keyOf: (name: string) => string,
  firstOf: (line: number) => number,
): Map<string, number> {
  const index = new Map<string, number>();
  for (const names of lists) {
    entriesOf(names).forEach((name, line) => {
      const [key, first] = [keyOf(name), firstOf(line)];
      if (name) index.set(key, (index.get(key) ?? first) === first ? first : AMBIGUOUS);
    });
  }
  return index;
}

/** The same for names that are alike once they are loosened. */
function initialOf(name: string): string {
  return loosen(name.charAt(0)).normalize('NFD').charAt(0);
}

function initialsOf(lists: Texts[]): Set<string> {
  const signs = new Set<string>();
  for (const names of lists)
    for (let line = 0; line < names.length; line++) signs.add(names.sourceOf(line).charAt(names.startOf(line)));
  return new Set(Array.from(signs, initialOf));
}

/** Finds lines by their id, or failing that by a label or another name. */
export class Names {
  /** Whether each line has an id of its own. */
  readonly areDistinct: boolean;
  private readonly byId: TextIndex;
  private readonly signs: Signs;
  private fallbacks: Map<string, number>[] | undefined;
  /** A name that starts like none of the lines' is not worth building those for. */
  private initials: Set<string> | undefined;
  private readonly holdSeparators: boolean;

  constructor(
    readonly ids: Texts,
    private readonly aliases: Texts[],
    private readonly separator: TableParameters['needsSeparator'],
    private readonly mostInCell: number,
  ) {
    this.byId = new TextIndex(ids);
    this.areDistinct = this.byId.areDistinct;
    const signs = (this.signs = signsOf(separator ? SEPARATORS[separator] : SEPARATING));
    this.holdSeparators =
      !separator && [ids, ...aliases].some((names) => names.count((line) => names.holds(line, signs)) > 0);
  }

  /** The first line with exactly this id, or `UNKNOWN`. */
  withId(id: string): number {
    return this.byId.find(id);
  }

  /** The first line that has the id of this one. */
  readonly firstOf = (line: number): number =>
    this.areDistinct || this.ids.isEmpty(line) ? line : this.withId(this.ids.at(line));

  /**
   * Gives `visit` the other lines that a cell about `line` names, for as long as it names them by their exact ids and can be split in no
   * other way. Says whether that was all of it. It makes no strings, and agrees with `split` and `find`.
   */
  forEachId(cells: Texts, index: number, line: number, visit: (target: number) => void): boolean {
    const text = cells.sourceOf(index);
    const end = cells.endOf(index);
    for (let start = cells.startOf(index), at = start; start < end; start = ++at) {
      while (at < end && !isAmong(text.charCodeAt(at), this.signs)) at++;
      if (at < end && this.holdSeparators) return false;
      start = trimmedStart(text, start, at);
      if (start === at) continue;
      const target = this.byId.find(text, start, trimmedEnd(text, start, at));
      if (target === UNKNOWN || target === line) return false;
      visit(target);
    }
    return true;
  }

  /** The line that `name` refers to, `UNKNOWN` or `AMBIGUOUS`. */
  find(name: string): number {
    const exact = this.withId(name);
    if (exact !== UNKNOWN) return exact;
    for (const form of plainForms(name)) {
      if (this.withId(form) !== UNKNOWN) return this.withId(form);
      if (!(this.initials ??= initialsOf([this.ids, ...this.aliases])).has(initialOf(form))) continue;
      const [byAlias, byLooseId, byLooseAlias] = (this.fallbacks ??= [
        indexOf(this.aliases, (alias) => alias, this.firstOf),
        indexOf([this.ids], loosen, this.firstOf),
        indexOf(this.aliases, loosen, this.firstOf),
      ]);
      const line = byAlias.get(form) ?? byLooseId.get(loosen(form)) ?? byLooseAlias.get(loosen(form));
      if (line !== undefined) return line;
    }
    return UNKNOWN;
  }

  /** The names in a cell. Undefined if names themselves hold separators, and it splits into known ones in several ways. */
  split(text: string): string[] | undefined {
    const cell = text.replace(DECIMAL_COMMA, '$1.');
    if (this.separator) return this.splitAt(cell, SEPARATORS[this.separator]);
    const finest = this.splitAt(cell, ANY_SEPARATOR);
    if (!this.holdSeparators || !ANY_SEPARATOR.test(cell)) return finest;

    const readings = [finest, ...[';', '|', ',', '\n'].map((separator) => this.splitAt(cell, separator))];
    const isKnown = (name: string): boolean => this.find(name) !== UNKNOWN || this.alternativesIn(name) !== undefined;
    for (const test of [(name: string): boolean => this.withId(name) !== UNKNOWN, isKnown]) {
      const valid = readings.filter((reading) => reading.every(test));
      if (valid.length > 0)
        return valid.every((reading) => reading.join('\0') === valid[0].join('\0')) ? valid[0] : undefined;
    }
    return readings.sort((a, b) => b.filter(isKnown).length - a.filter(isKnown).length)[0];
  }

  /** The names in `a or b`, unless that is the name of an item, or none of them is. */
  alternativesIn(text: string): string[] | undefined {
    if (!OR.test(text) || this.find(text) !== UNKNOWN) return undefined;
    const names = text
      .replace(/^\((.*)\)$/, '$1')
      .split(OR, 2 * this.mostInCell)
      .map((name) => name.trim());
    return names.some((name) => this.find(name) !== UNKNOWN) ? names : undefined;
  }

  private splitAt(cell: string, separator: string | RegExp): string[] {
    const names: string[] = [];
    for (const part of cell.split(separator, 2 * this.mostInCell)) {
      const name = part.trim();
      if (name && this.find(name) !== UNKNOWN) names.push(name);
      else if (name && !NOTHING.has(name.toLowerCase())) for (const word of this.splitList(name)) names.push(word);
    }
    return names;
  }

  /** `a b` and `a and b` are lists, if they name nothing as a whole and each word does. */
  private splitList(text: string): string[] {
    const words = text.split(/\s+/, 2 * this.mostInCell).filter((word) => !/^(?:and|&|\+)$/i.test(word));
    return words.length > 1 && words.every((word) => this.find(word) >= 0) ? words : [text];
  }
}
