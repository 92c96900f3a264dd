// Which columns a heading in brackets refers to.
import { suggest } from '../../../instance/suggest.js';
import { quote } from '../../../support/errors.js';
import { LONGEST_HEADING, normalize, unwrap } from '../roles/headings.js';
import { FormulaError } from './parse.js';

/** A table's headings, which computed columns add to. */
export class Headings {
  /** Those of the file and then the computed ones. One that a later column has replaced is empty. */
  readonly all: string[];

  constructor(ofFile: string[]) {
    this.all = [...ofFile];
  }

  /** Adds a computed column, which takes the place of any with its heading. */
  add(heading: string): void {
    this.all.forEach((other, index) => normalize(other) === normalize(heading) && (this.all[index] = ''));
    this.all.push(heading);
  }

  /**
   * The columns that have this heading, which an export may repeat. Letter case and spacing do not matter, and a wrapper
   * or a unit may be left out where that fits only one heading.
   */
  find(name: string): number[] {
    const { all } = this;
    const wanted = normalize(name);
    const tests = [
      (heading: string): boolean => heading === name,
      (heading: string): boolean => normalize(heading) === wanted,
      (heading: string): boolean =>
        unwrap(heading.slice(0, LONGEST_HEADING)).some((form) => normalize(form) === wanted),
    ];
    for (const test of tests) {
      const found = [...all.keys()].filter((index) => all[index] && test(all[index]));
      if (new Set(found.map((index) => normalize(all[index]))).size === 1) return found;
    }
    const known = [...new Set(all.filter(Boolean).map((heading) => heading.slice(0, 60)))];
    throw new FormulaError(`There is no column ${quote(name)}. ${suggest(name, known).replaceAll('`', '"')}`);
  }
}
