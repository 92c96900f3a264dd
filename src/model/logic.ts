import type { Rule } from '../instance/instance.js';
import { chosen, ClauseWriter, leftOut, valueFor, type Literal } from './clauses.js';

/** Rules as clauses, in space that is linear in their text. Some take helper items, whose values follow from the others'. */
export class Logic {
  readonly clauses = new ClauseWriter();
  /** By value: the items that must have it. */
  readonly demanded: [Set<number>, Set<number>] = [new Set(), new Set()];

  constructor(public itemCount: number) {}

  addRule({ when, of, atLeast, atMost }: Rule): void {
    const escapes = when.map(leftOut);
    this.requireUnless(escapes, of.map(chosen), atLeast);
    this.requireUnless(escapes, of.map(leftOut), of.length - atMost);
  }

  /** At least `need` of the literals are true, unless one of the `escapes` is. */
  private requireUnless(escapes: Literal[], literals: Literal[], need: number): void {
    if (need <= 0) return;
    if (need > literals.length) return this.require(escapes, 1);
    if (need === 1) return this.require([...escapes, ...literals], 1);
    if (escapes.length === 0) return this.require(literals, need);
    const escape = escapes.reduce((one, other) => this.either(one, other));
    if (need === literals.length) return literals.forEach((literal) => this.require([escape, literal], 1));
    this.require(
      literals.map((literal) => this.either(escape, literal)),
      need,
    );
  }

  /** At least `need` of the literals are true. */
  require(literals: Literal[], need: number): void {
    if (need < literals.length) return this.clauses.write(literals, need);
    const forced = need === literals.length ? literals : [chosen(0), leftOut(0)];
    for (const literal of forced) this.demanded[valueFor(literal)].add(literal >> 1);
  }

  /** A literal that is true exactly if one of the two is. */
  private either(one: Literal, other: Literal): Literal {
    const helper = chosen(this.itemCount++);
    this.clauses.write([helper ^ 1, one, other]);
    this.clauses.write([helper, one ^ 1]);
    this.clauses.write([helper, other ^ 1]);
    return helper;
  }
}
