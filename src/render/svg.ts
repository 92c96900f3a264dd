/** A piece of a picture, with its top left corner at the origin. */
export interface Panel {
  readonly width: number;
  readonly height: number;
  readonly markup: string;
}

export const INK = '#1b2430';
export const MUTED = '#566170';
export const ACCENT = '#17558f';
export const PALE = '#e3e8ee';
const CAUTION = '#8a4b00';
const FONT_SIZE = 13;

const MARGIN = 24;
const GAP = 14;
const LONGEST_LINE = 100;

type Attributes = Record<string, string | number | undefined>;

/** Text as XML, which has no way to write control characters or half a surrogate pair. */
function escape(text: string): string {
  return text
    .replace(/[&<>"']/g, (sign) => `&#${sign.charCodeAt(0)};`)
    .replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}\ufffe\uffff]/gu, '\ufffd');
}

export function element(name: string, attributes: Attributes, children = ''): string {
  const written = Object.entries(attributes)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => ` ${key}="${typeof value === 'number' ? Math.round(value * 10) / 10 : escape(value!)}"`);
  return `<${name}${written.join('')}>${children}</${name}>`;
}

export function text(x: number, y: number, content: string, attributes: Attributes = {}): string {
  return element('text', { x, y, ...attributes }, escape(content));
}

export function tooltip(content: string): string {
  return element('title', {}, escape(shorten(content, 300)));
}

export function shorten(content: string, most: number): string {
  const characters = [...content.slice(0, 2 * most + 2)];
  if (characters.length <= most) return content;
  const tail = Math.floor(most / 4);
  return `${characters.slice(0, most - tail - 1).join('')}…${[...content.slice(-2 * tail)].slice(-tail).join('')}`;
}

/** A generous estimate, since the viewer's font is not known. */
export function widthOf(content: string, fontSize = FONT_SIZE): number {
  let ems = 0;
  for (const sign of content)
    ems += /[ijlt.,:;'|! ]/.test(sign)
      ? 0.38
      : /[mwMW@%\u2000-\u{10ffff}]/u.test(sign)
        ? 1
        : /\p{Lu}/u.test(sign)
          ? 0.76
          : 0.64;
  return ems * fontSize;
}

export function heading(content: string): Panel {
  return {
    width: 1.12 * widthOf(content, 17),
    height: 20,
    markup: text(0, 16, content, { 'font-size': 17, 'font-weight': 'bold' }),
  };
}

export function paragraph(...sentences: string[]): Panel {
  return coloredParagraph(MUTED, sentences);
}

function coloredParagraph(fill: string, sentences: string[]): Panel {
  const lines = sentences.flatMap(
    (sentence) => sentence.match(new RegExp(`\\S.{0,${LONGEST_LINE}}(?=\\s|$)|\\S{1,${LONGEST_LINE}}`, 'gsu')) ?? [],
  );
  return {
    width: Math.max(...lines.map((line) => widthOf(line))),
    height: 19 * lines.length,
    markup: lines.map((line, index) => text(0, 14 + 19 * index, line, { fill })).join(''),
  };
}

/** What a picture says: a title, and panels that go one below the other. */
export interface Page {
  readonly title: string;
  readonly panels: Panel[];
}

export function page(title: string, panels: Panel[]): Page {
  return { title, panels };
}

/** The whole picture. Warnings come first, since they can mean that the rest is not what was wanted. */
export function compose({ title, panels }: Page, warnings: string[]): Panel {
  const notes =
    warnings.length > 0
      ? [
          coloredParagraph(
            CAUTION,
            warnings.map((warning) => `Note: ${warning}`),
          ),
        ]
      : [];
  const all = [heading(title), ...notes, ...panels];
  let top = MARGIN;
  const placed = all.map(({ height, markup }) => {
    top += height + GAP;
    return element('g', { transform: `translate(${MARGIN} ${Math.round(top - height - GAP)})` }, markup);
  });
  const width = Math.ceil(Math.max(...all.map((panel) => panel.width)) + 2 * MARGIN);
  const height = Math.ceil(top - GAP + MARGIN);
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    role: 'img',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    'font-family': 'DejaVu Sans, Verdana, sans-serif',
    'font-size': FONT_SIZE,
    fill: INK,
  };
  return {
    width,
    height,
    markup: element(
      'svg',
      root,
      tooltip(title) + element('rect', { width, height, fill: 'white' }) + placed.join('\n'),
    ),
  };
}
