// What a branch has fixed, and all that the rows then force: a column is fixed if its other value would overstep a row, even
// if all the rest took the least. Changes go on a trail, so that going back costs what going forward did. All is in whole
// numbers. A change takes time in the entries of its column, and in those of the rows that it leaves with little room.
import { chosen, valueFor, type Literal } from '../../model/clauses.js';
import { FREE, type Assignment } from '../../model/propagator.js';
import { floats, integers, largestMagnitude } from '../../support/arrays.js';
import { Matrix } from '../../support/matrix.js';
import type { Meter } from '../../support/meter.js';
import { blankOf, negated, type Program } from './program.js';
import { restrictProgram, sumOfSign } from './restrict.js';

export class Domain {
  readonly values: Assignment;
  /** The literals that are true, in the order in which they became so. */
  readonly trail: Int32Array;
  length = 0;
  /** False if the rows cannot be kept at all. */
  readonly isPossible: boolean;
  /** A line for each row, in which an index is the literal that takes up room. And a line for each literal. */
  private readonly rows: Matrix;
  private readonly uses: Matrix;
  /** By row: its room if every free column takes the least, and its largest amount. */
  private readonly room: Float64Array;
  private readonly largest: Float64Array;
  /** So many literals of the trail have been taken from the rooms. */
  private charged = 0;

  constructor(
    program: Program,
    private readonly meter: Meter,
  ) {
    const rows = program.rows.flatMap((row) => (row.isEquation ? [row, negated(row)] : row));
    this.values = blankOf(program);
    this.trail = integers(this.values.length);
    [this.rows, this.room, this.largest] = [
      new Matrix(rows.length, 4 * rows.length),
      floats(rows.length),
      floats(rows.length),
    ];
    rows.forEach(({ amounts: { indices, values }, most }, row) => {
      for (let entry = 0; entry < indices.length; entry++)
        this.rows.add(chosen(indices[entry]) + Number(values[entry] < 0), Math.abs(values[entry]));
      this.rows.endLine();
      this.room[row] = most - sumOfSign(values, -1);
      this.largest[row] = largestMagnitude(values);
    });
    this.uses = this.rows.transposed(2 * this.values.length);
    meter.work += 20 * rows.length + 4 * this.rows.entryCount;
    for (let row = 0; row < rows.length; row++) this.force(row);
    this.isPossible = this.room.every((room) => room >= 0) && this.assume([]);
  }

  /** Makes the literals true, and follows them up. After a contradiction, which gives false, it must `retract` them. */
  assume(literals: readonly Literal[]): boolean {
    const { values, trail, room, largest } = this;
    const { start, index, value } = this.uses;
    for (const literal of literals) {
      if (values[literal >> 1] === FREE) this.push(literal);
      else if (values[literal >> 1] !== valueFor(literal)) return false;
    }
    let isConsistent = true;
    while (this.charged < this.length && isConsistent) {
      const literal = trail[this.charged++];
      for (let at = start[literal]; at < start[literal + 1]; at++) {
        const left = (room[index[at]] -= value[at]);
        if (left < 0) isConsistent = false;
        else if (left < largest[index[at]]) this.force(index[at]);
      }
      this.meter.work += 4 + 2 * (start[literal + 1] - start[literal]);
    }
    return isConsistent;
  }

  /** Goes back to when the trail had this length. */
  retract(length: number): void {
    const { values, trail, room, uses } = this;
    while (this.length > length) {
      const literal = trail[--this.length];
      values[literal >> 1] = FREE;
      if (this.length < this.charged) uses.addTo(room, literal, 1);
    }
    this.charged = Math.min(this.charged, length);
  }

  private force(row: number): void {
    const { start, index, value } = this.rows;
    const { values } = this;
    const room = this.room[row];
    for (let at = start[row]; at < start[row + 1]; at++)
      if (value[at] > room && values[index[at] >> 1] === FREE) this.push(index[at] ^ 1);
    this.meter.work += (start[row + 1] - start[row]) / 2;
  }

  private push(literal: Literal): void {
    this.values[literal >> 1] = valueFor(literal);
    this.trail[this.length++] = literal;
  }
}

/** The program without the columns that have `values`, or that its rows then force. Undefined if those cannot be kept. */
export function presolved(program: Program, values: Assignment | undefined, meter: Meter): Program | undefined {
  const rest = values ? restrictProgram(program, values, meter) : program;
  const domain = new Domain(rest, meter);
  if (!domain.isPossible) return undefined;
  return values && domain.length === 0 ? rest : restrictProgram(rest, domain.values, meter);
}

export function shareFixed(values: Assignment): number {
  return values.reduce((count, value) => count + Number(value !== FREE), 0) / values.length;
}
