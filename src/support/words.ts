/** "1 point", "2 points". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** A number with no more digits than people read. */
export function legible(value: number): string {
  return `${Number.isSafeInteger(value) ? value : Number(value.toPrecision(10))}`;
}
