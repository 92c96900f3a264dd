// The LP file format, as far as HiGHS, SCIP, CBC, GLPK, CPLEX and Gurobi agree on it. Some of them limit a line's length.

const TERMS_PER_LINE = 6;
const COMMENT_WIDTH = 200;
const LINES_PER_CHUNK = 10_000;

export type Term = readonly [coefficient: number, variable: string];

/** Text as a JSON string in printable ASCII, so that nothing in it can end a line or start a block comment. */
export function escaped(text: string | number): string {
  return JSON.stringify(text).replace(/[^ -~]|\*/g, (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`);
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

  /** A constraint, named by its kind and a number. */
  row(kind: string, terms: readonly Term[], sense: '<=' | '>=', limit: number): void {
    this.sum(`${kind}${++this.rowCount}`, terms, ` ${sense} ${limit + 0}`);
  }

  finish(): string {
    return [...this.chunks, ...this.lines].join('');
  }
}
