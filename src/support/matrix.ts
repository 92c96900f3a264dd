import { enlarged, floats, integers } from './arrays.js';
import type { Sparse } from './sparse.js';

/** Sparse lines of numbers, written one after the other. The entries of line k run from `start[k]` up to `start[k + 1]`. */
export class Matrix {
  start: Int32Array;
  index: Int32Array;
  value: Float64Array;
  lineCount = 0;
  entryCount = 0;

  constructor(expectedLines: number, expectedEntries: number) {
    this.start = integers(expectedLines + 2);
    this.index = integers(expectedEntries + 1);
    this.value = floats(expectedEntries + 1);
  }

  static of(lines: readonly Sparse[]): Matrix {
    const matrix = new Matrix(
      lines.length,
      lines.reduce((count, { indices }) => count + indices.length, 0),
    );
    for (const { indices, values } of lines) {
      for (let entry = 0; entry < indices.length; entry++) matrix.add(indices[entry], values[entry]);
      matrix.endLine();
    }
    return matrix;
  }

  add(index: number, value: number): void {
    if (this.entryCount === this.index.length) {
      this.index = enlarged(this.index, 2 * this.entryCount);
      this.value = enlarged(this.value, 2 * this.entryCount);
    }
    this.index[this.entryCount] = index;
    this.value[this.entryCount++] = value;
  }

  endLine(): void {
    if (this.lineCount + 1 === this.start.length) this.start = enlarged(this.start, 2 * this.start.length);
    this.start[++this.lineCount] = this.entryCount;
  }

  clear(): void {
    this.lineCount = this.entryCount = 0;
  }

  dot(line: number, weights: Float64Array): number {
    const { index, value } = this;
    let sum = 0;
    for (let at = this.start[line], end = this.start[line + 1]; at < end; at++) sum += value[at] * weights[index[at]];
    return sum;
  }

  /** Adds `factor` times the line to `target`, and gives the number of its entries. */
  addTo(target: Float64Array, line: number, factor: number): number {
    const { index, value } = this;
    const first = this.start[line];
    const end = this.start[line + 1];
    for (let at = first; at < end; at++) target[index[at]] += factor * value[at];
    return end - first;
  }

  /** Its indices must be below `width`. The result is written over `other`. */
  transposed(width: number, other = new Matrix(width, this.entryCount)): Matrix {
    if (other.start.length < width + 2) other.start = integers(2 * width + 2);
    if (other.index.length <= this.entryCount)
      [other.index, other.value] = [integers(this.index.length + 1), floats(this.index.length + 1)];
    other.start.fill(0, 0, width + 1);
    for (let at = 0; at < this.entryCount; at++) other.start[this.index[at]]++;
    for (let line = 0; line < width; line++) other.start[line + 1] += other.start[line];
    for (let line = this.lineCount - 1; line >= 0; line--) {
      for (let at = this.start[line]; at < this.start[line + 1]; at++) {
        const place = --other.start[this.index[at]];
        other.index[place] = line;
        other.value[place] = this.value[at];
      }
    }
    other.lineCount = width;
    other.entryCount = this.entryCount;
    return other;
  }
}
