// Vectors that are mostly 0, such as what the items use of one supplier's budget. Each function is linear in the entries.
import { enlarged, floats, integers, sequence } from './arrays.js';

/** `values[k]` stands at `indices[k]`, and all else is 0. No index comes twice. */
export interface Sparse {
  readonly indices: Int32Array;
  readonly values: Float64Array;
}

export class SparseWriter {
  length = 0;
  private indices = integers(4);
  private values = floats(4);

  /** −1 while there is none. */
  get lastIndex(): number {
    return this.length > 0 ? this.indices[this.length - 1] : -1;
  }

  add(index: number, value: number): void {
    const { length } = this;
    if (length === this.indices.length)
      [this.indices, this.values] = [enlarged(this.indices, 2 * length), enlarged(this.values, 2 * length)];
    this.indices[length] = index;
    this.values[this.length++] = value;
  }

  finish(): Sparse {
    return { indices: this.indices.subarray(0, this.length), values: this.values.subarray(0, this.length) };
  }
}

/** An entry for every index. The values are not copied. */
export function sparseOf(values: Float64Array): Sparse {
  return { indices: sequence(values.length), values };
}

export function denseOf({ indices, values }: Sparse, length: number): Float64Array {
  const dense = floats(length);
  for (let entry = 0; entry < indices.length; entry++) dense[indices[entry]] = values[entry];
  return dense;
}

export function withoutZeros(vector: Sparse): Sparse {
  const { indices, values } = vector;
  if (!values.includes(0)) return vector;
  return { indices: indices.filter((_, entry) => values[entry] !== 0), values: values.filter((value) => value !== 0) };
}

export function dot({ indices, values }: Sparse, weights: Uint8Array | Float64Array): number {
  let sum = 0;
  for (let entry = 0; entry < indices.length; entry++) sum += values[entry] * weights[indices[entry]];
  return sum;
}

/** Adds `factor` times the vector to `target`. */
export function addTo(target: Float64Array, { indices, values }: Sparse, factor: number): void {
  for (let entry = 0; entry < indices.length; entry++) target[indices[entry]] += factor * values[entry];
}

/**
 * Gives the function that keeps a vector's entries at `kept`, and numbers them by their place there, from `first`.
 * The vectors have `length` indices, and none is kept twice. A place whose entry of `kept` is negative stays empty.
 */
export function gatherer(kept: Int32Array, length: number, first = 0): (vector: Sparse) => Sparse {
  const placeOf = integers(length).fill(-1);
  for (let place = 0; place < kept.length; place++) if (kept[place] >= 0) placeOf[kept[place]] = first + place;
  return ({ indices, values }) => {
    const room = Math.min(indices.length, kept.length);
    const [places, gathered] = [integers(room), floats(room)];
    let count = 0;
    for (let entry = 0; entry < indices.length; entry++) {
      if (placeOf[indices[entry]] < 0) continue;
      places[count] = placeOf[indices[entry]];
      gathered[count++] = values[entry];
    }
    return { indices: places.subarray(0, count), values: gathered.subarray(0, count) };
  };
}

/** Some vectors, filed by index: the entries of index i run from `start[i]` up to `start[i + 1]`. */
export interface ByIndex {
  readonly start: Int32Array;
  /** By entry: the vector that it is from, and its value. */
  readonly vector: Int32Array;
  readonly value: Float64Array;
}

export function byIndex(vectors: readonly Sparse[], length: number): ByIndex {
  const start = integers(length + 1);
  for (const { indices } of vectors) for (const index of indices) start[index]++;
  for (let index = 0; index < length; index++) start[index + 1] += start[index];
  const [vector, value] = [integers(start[length]), floats(start[length])];
  for (let from = vectors.length - 1; from >= 0; from--) {
    const { indices, values } = vectors[from];
    for (let entry = 0; entry < indices.length; entry++) {
      const at = --start[indices[entry]];
      vector[at] = from;
      value[at] = values[entry];
    }
  }
  return { start, vector, value };
}
