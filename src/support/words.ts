/** "1 point", "2 points". */
export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** A number with no more digits than people read. */
export function legible(value: number): string {
  return `${Number.isSafeInteger(value) ? value : Number(value.toPrecision(10))}`;
}

/** A list for a message, cut short after `most` entries. */
export function listed(texts: readonly string[], most = 20): string {
  return texts.slice(0, most).join(', ') + (texts.length > most ? ` and ${texts.length - most} more` : '');
}

/** East Asian keyboards type digits, letters and signs in a wide form. */
export function narrowed(text: string): string {
  return text.replace(/[\uff01-\uff5e]/g, (sign) => sign.normalize('NFKC'));
}

export function capitalized(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** A text without its letter case, however its accents are encoded and however wide its letters are. */
export function folded(text: string): string {
  return text.normalize('NFKC').toLowerCase();
}

export function isSameText(first: string, second: string): boolean {
  return folded(first) === folded(second);
}
