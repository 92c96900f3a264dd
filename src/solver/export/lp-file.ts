// The LP file format, as far as HiGHS, SCIP, CBC, GLPK, CPLEX and Gurobi agree on it. Some of them limit a line's length.
import { movePoint } from '../../support/decimal.js';

const TERMS_PER_LINE = 6;
const COMMENT_WIDTH = 200;
const LINES_PER_CHUNK = 10_000;
/** Solvers take what is off by 10⁻⁶ for equal, and drop or refuse extreme numbers. Outside this range, a row is scaled. */
const [SMALLEST_PLAIN, LARGEST_PLAIN] = [1e-2, 1e7];

export type Term = readonly [coefficient: number, variable: string];

/** Text as a JSON string in printable ASCII, so that nothing in it can end a line or start a block comment. */
export function escaped(text: string | number): string {
  return JSON.stringify(text).replace(/[^ -~]|\*/g, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** It lifts the smallest coefficient to 1 or more, or lowers the largest, as far as the other end leaves room. */
function powerFor(terms: readonly Term[], limit: number): number {
  let [smallest, largest] = [Infinity, 0];
  for (const [coefficient] of terms) {
    if (coefficient !== 0) smallest = Math.min(smallest, Math.abs(coefficient));
    largest = Math.max(largest, Math.abs(coefficient));
  }
  if (largest === 0 || (smallest >= SMALLEST_PLAIN && largest <= LARGEST_PLAIN)) return 0;
  const lifting = -Math.floor(Math.log10(smallest));
  const lowering = Math.floor(Math.log10(LARGEST_PLAIN) - Math.log10(largest));
  const power = lifting <= lowering ? lifting : Math.round((lifting + lowering) / 2);
  return Number.isFinite(movePoint(limit, power)) ? power : 0;
}

export class LpFile {
  private readonly chunks: string[] = [];
  private lines: string[] = [];
  private rowCount = 0;

  /** `anyVariable` stands in a sum that has no terms, which the format does not allow. */
  constructor(private readonly anyVariable: string) {}

  line(text: string): void {
    if (this.lines.push(`${text}\n`) < LINES_PER_CHUNK) return;
    this.chunks.push(this.lines.join(''));
    this.lines = [];
  }

  /** The text must be on one line. A long one goes on in further comments. */
  comment(text: string): void {
    for (let at = 0; at < text.length; at += COMMENT_WIDTH) this.line(`\\ ${text.slice(at, at + COMMENT_WIDTH)}`);
  }

  sum(name: string, terms: readonly Term[], ending = ''): void {
    const texts = (terms.length > 0 ? terms : [[0, this.anyVariable] as const]).map(
      ([coefficient, variable]) => `${coefficient < 0 ? '-' : '+'} ${Math.abs(coefficient)} ${variable}`,
    );
    for (let at = 0; at < texts.length; at += TERMS_PER_LINE) {
      const isLast = at + TERMS_PER_LINE >= texts.length;
      this.line(
        ` ${at === 0 ? `${name}:` : ''} ${texts.slice(at, at + TERMS_PER_LINE).join(' ')}${isLast ? ending : ''}`,
      );
    }
  }

  /** A constraint, named by its kind and a number. Both sides are multiplied by the power of ten that suits solvers. */
  row(kind: string, terms: readonly Term[], sense: '<=' | '>=' | '=', limit: number): void {
    const power = powerFor(terms, limit);
    const scaled = power === 0 ? terms : terms.map(([own, variable]): Term => [movePoint(own, power), variable]);
    if (power !== 0) this.comment(`The next row is multiplied by 1e${power}.`);
    this.sum(`${kind}${++this.rowCount}`, scaled, ` ${sense} ${movePoint(limit, power) + 0}`);
  }

  finish(): string {
    return [...this.chunks, ...this.lines].join('');
  }
}
