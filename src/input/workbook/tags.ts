// Finds tags in a workbook's XML, with any namespace prefix. Each function is linear.

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const ESCAPE = /&(amp|lt|gt|quot|apos);|&#(\d{1,7}|x[\da-fA-F]{1,6});|_(x[\da-fA-F]{4})_/g;

export const PREFIX = String.raw`(?:[\w.-]{1,40}:)?`;

/** By its name without a prefix. */
export type Attributes = Record<string, string | undefined>;

export function attributesOf(tag: string): Attributes {
  const pairs = tag.matchAll(new RegExp(String.raw`\s${PREFIX}(\w+)\s*=\s*(?:"([^"]*)"|'([^']*)')`, 'g'));
  return Object.fromEntries(Array.from(pairs, ([, name, double, single]) => [name, unescaped(double ?? single)]));
}

function unescaped(value: string): string {
  return Buffer.from(value, 'latin1')
    .toString()
    .replace(ESCAPE, (_, name?: string, code?: string, unit?: string) =>
      name ? ENTITIES[name] : String.fromCodePoint(Number(`0${code ?? unit}`)),
    );
}

/** The opening tags with this name. A `>` may stand within a value, but a `<` may not. */
export function tagsIn(xml: string, name: string): Attributes[] {
  return (xml.match(new RegExp(String.raw`<${PREFIX}${name}(?=[\s/>])[^<]*`, 'g')) ?? []).map(attributesOf);
}

/** What the first element with this name encloses. */
export function contentOf(xml: string, name: string): string {
  const [start, end] = ['', '/'].map((slash) => xml.search(new RegExp(String.raw`<${slash}${PREFIX}${name}[\s>]`)));
  return start >= 0 && end > start ? xml.slice(start + 1, end) : '';
}

export function isTrue(value: string | undefined): boolean {
  return value === '1' || value === 'true';
}
