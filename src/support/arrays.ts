// Zeroed typed arrays. Small ones are carved from a shared slab, because giving each its own buffer would cost a small
// solve more than its arithmetic does. Never transfer the buffer of an array made here.

const SLAB_BYTES = 1 << 16;
const LARGEST_CARVED = SLAB_BYTES / 8;

let slab = new ArrayBuffer(SLAB_BYTES);
let used = 0;
/** Where the array that is being carved lies. */
let buffer = slab;

/**
 * glibc keeps freed blocks of up to 32 MiB for itself, which adds a tenth to the peak of a service that solves large
 * instances. So the largest of those are made that large. Pages that are never written take no memory.
 */
function reservedFor(byteLength: number): number {
  return byteLength < 8e6 ? byteLength : Math.max(byteLength, 2 ** 25);
}

/** Large arrays take the same steps as small ones, or the first of them would throw away the code compiled for those. */
function carve(byteLength: number): number {
  const isLarge = byteLength > LARGEST_CARVED;
  const isFull = used + byteLength > SLAB_BYTES;
  buffer = isLarge || isFull ? new ArrayBuffer(isLarge ? reservedFor(byteLength) : SLAB_BYTES) : slab;
  if (isLarge) return 0;
  const offset = isFull ? 0 : used;
  slab = buffer;
  used = offset + ((byteLength + 7) & ~7);
  return offset;
}

export function bytes(length: number): Uint8Array {
  const offset = carve(length);
  return new Uint8Array(buffer, offset, length);
}

export function integers(length: number): Int32Array {
  const offset = carve(4 * length);
  return new Int32Array(buffer, offset, length);
}

export function floats(length: number): Float64Array {
  const offset = carve(8 * length);
  return new Float64Array(buffer, offset, length);
}

/** A copy of `array` with room for `length` entries. */
export function enlarged<Numbers extends Int32Array | Float64Array>(array: Numbers, length: number): Numbers {
  const copy = (array instanceof Int32Array ? integers(length) : floats(length)) as Numbers;
  copy.set(array);
  return copy;
}

/** A copy of an array of bytes, which is made far sooner than by `slice`. */
export function copyOf<Bytes extends Uint8Array | Int8Array>(array: Bytes): Bytes {
  const offset = carve(array.length);
  const copy = new (array instanceof Int8Array ? Int8Array : Uint8Array)(buffer, offset, array.length);
  copy.set(array);
  return copy as Bytes;
}

/** 0, 1, …, `length` − 1. */
export function sequence(length: number): Int32Array {
  const array = integers(length);
  for (let index = 0; index < length; index++) array[index] = index;
  return array;
}

/** The entries of `values` at `indices`. */
export function gather(values: Float64Array, indices: ArrayLike<number>): Float64Array {
  const gathered = floats(indices.length);
  for (let index = 0; index < indices.length; index++) gathered[index] = values[indices[index]];
  return gathered;
}

/** The sum of `values` at `indices`. */
export function sumAt(values: Float64Array, indices: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < indices.length; index++) sum += values[indices[index]];
  return sum;
}

/** The sum of the absolute values, each times its weight if there are `weights`. */
export function magnitude(values: Float64Array, weights?: Float64Array): number {
  if (weights) return values.reduce((sum, value, index) => sum + weights[index] * Math.abs(value), 0);
  let sum = 0;
  for (let index = 0; index < values.length; index++) sum += Math.abs(values[index]);
  return sum;
}

/** The largest absolute value, but at least 1. */
export function largestMagnitude(values: Float64Array): number {
  let largest = 1;
  for (let index = 0; index < values.length; index++) largest = Math.max(largest, Math.abs(values[index]));
  return largest;
}

/** An array of `length` flags, set at `indices`. */
export function flagsAt(indices: ArrayLike<number>, length: number): Uint8Array {
  const flags = bytes(length);
  for (let index = 0; index < indices.length; index++) flags[indices[index]] = 1;
  return flags;
}

/** The indices below `length` that pass `test`, ascending. */
export function indicesWhere(length: number, test: (index: number) => boolean): number[] {
  const indices: number[] = [];
  for (let index = 0; index < length; index++) if (test(index)) indices.push(index);
  return indices;
}

export function concatenate(lists: Int32Array[]): Int32Array {
  const all = integers(lists.reduce((length, list) => length + list.length, 0));
  let offset = 0;
  for (const list of lists) {
    all.set(list, offset);
    offset += list.length;
  }
  return all;
}

/** The same bytes as a Buffer, with no copy. */
export function asBuffer({ buffer, byteOffset, length }: Uint8Array): Buffer {
  return Buffer.from(buffer, byteOffset, length);
}

/** The sum of `values` at `indices`, each times its weight if there are `weights`. */
export function weightedSum(
  values: Float64Array,
  indices: readonly number[],
  weights: Float64Array | undefined,
): number {
  return weights ? indices.reduce((sum, index) => sum + weights[index] * values[index], 0) : sumAt(values, indices);
}

/** The mean of the positive values, or 1 if there are none. */
export function meanOfPositive(values: Float64Array): number {
  const positive = indicesWhere(values.length, (index) => values[index] > 0);
  return positive.length > 0 ? sumAt(values, positive) / positive.length : 1;
}

/** The greatest common divisor of whole numbers, or 1 if all are zero. */
export function commonDivisor(values: ArrayLike<number>): number {
  let divisor = 0;
  for (let index = 0; index < values.length && divisor !== 1; index++) {
    if (values[index] % divisor === 0) continue;
    for (let rest = Math.abs(values[index]); rest > 0;) [divisor, rest] = [rest, divisor % rest];
  }
  return divisor || 1;
}
