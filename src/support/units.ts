// Numbers and headings as the user writes them. The pictures and the page share this.

/** Made on first need, since that loads a locale. */
let formats: Intl.NumberFormat[] | undefined;

/** A number in its unit, such as $1,200, 3 days or 40%, with no more digits than a planner reads. */
export function shown(number: number, unit = ''): string {
  formats ??= [{ maximumSignificantDigits: 4 }, { maximumFractionDigits: 2 }].map(
    (options) => new Intl.NumberFormat('en', options),
  );
  const amount = Math.abs(unit === '%' ? 100 * number : number);
  const digits = formats[Number(amount >= 10)].format(amount);
  const text = /^\p{L}{0,3}\p{Sc}$/u.test(unit) ? unit + digits : `${digits}${/^%?$/.test(unit) ? '' : ' '}${unit}`;
  return number < 0 ? `−${text}` : text;
}

/** A tracker's wrapper says nothing to a reader. */
export function plainHeading(heading: string): string {
  return heading.replace(/^Custom field \((.*)\)$/i, '$1');
}
