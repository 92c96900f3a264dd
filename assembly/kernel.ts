// The inner loops of the dense tables, in AssemblyScript with 128-bit vectors. Arguments are byte addresses.
// The profit loops work in blocks of 16 cells, so they may read and write up to 15 cells past `count`.

/** out[i] = source[i] + shift. */
export function shiftProfits(out: usize, source: usize, shift: i32, count: i32): void {
  const shifts = i32x4.splat(shift);
  for (const end = out + 4 * <usize>count; out < end; out += 32, source += 32) {
    v128.store(out, i32x4.add(v128.load(source), shifts));
    v128.store(out, i32x4.add(v128.load(source, 16), shifts), 16);
  }
}

/** Four cells of `mergeProfits`. Returns the lanes in which the second operand won. */
function mergeFour(out: usize, first: usize, firstShifts: v128, second: usize, secondShifts: v128): v128 {
  const one = i32x4.add(v128.load(first), firstShifts);
  const other = i32x4.add(v128.load(second), secondShifts);
  v128.store(out, i32x4.max_s(one, other));
  return i32x4.gt_s(other, one);
}

/** out[i] = max(first[i] + firstShift, second[i] + secondShift). Bit i of `winners` says that the second won. */
export function mergeProfits(
  out: usize,
  first: usize,
  firstShift: i32,
  second: usize,
  secondShift: i32,
  count: i32,
  winners: usize,
): void {
  const one = i32x4.splat(firstShift);
  const other = i32x4.splat(secondShift);
  for (const end = out + 4 * <usize>count; out < end; out += 64, first += 64, second += 64, winners += 2) {
    const low = i16x8.narrow_i32x4_s(
      mergeFour(out, first, one, second, other),
      mergeFour(out + 16, first + 16, one, second + 16, other),
    );
    const high = i16x8.narrow_i32x4_s(
      mergeFour(out + 32, first + 32, one, second + 32, other),
      mergeFour(out + 48, first + 48, one, second + 48, other),
    );
    store<u16>(winners, <u16>i8x16.bitmask(i8x16.narrow_i16x8_s(low, high)));
  }
}

function overlayBit(out: usize, outBit: u32, source: usize, sourceBit: u32): void {
  const bit = ((<u32>load<u8>(source + (sourceBit >> 3))) >> (sourceBit & 7)) & 1;
  store<u8>(out + (outBit >> 3), (<u32>load<u8>(out + (outBit >> 3))) | (bit << (outBit & 7)));
}

/** Ors exactly `count` bits of `source`, from `sourceBit` on, into `out`, from `outBit` on. */
export function overlayBits(out: usize, outBit: u32, source: usize, sourceBit: u32, count: u32): void {
  const end = outBit + count;
  while (outBit < end && (outBit & 7) !== 0) overlayBit(out, outBit++, source, sourceBit++);
  const offset = <i32>(sourceBit & 7);
  for (; outBit + 128 <= end; outBit += 128, sourceBit += 128) {
    const from = source + (sourceBit >> 3);
    const to = out + (outBit >> 3);
    const bits = v128.or(i64x2.shr_u(v128.load(from), offset), i64x2.shl(v128.load(from, 1), 8 - offset));
    v128.store(to, v128.or(v128.load(to), bits));
  }
  while (outBit < end) overlayBit(out, outBit++, source, sourceBit++);
}
