import { schemas } from '../generated/schemas.js';
import type { InstanceParameters, Margin, TableParameters } from '../generated/types.js';
import { suggest } from '../instance/suggest.js';
import { invalid, KnapgraphError, pointerTo, quote } from '../support/errors.js';
import { entriesOf, type Indexed } from '../support/indexed.js';

export type Parameters = InstanceParameters & TableParameters;
/** Parameters as they were typed, in a query string or on a command line. */
export type RawParameters = Readonly<Record<string, string | string[] | undefined>>;

export interface ParameterSchema {
  readonly type: string;
  readonly description: string;
  readonly enum?: string[];
}

export const PARAMETERS: Record<string, ParameterSchema> = {
  ...schemas.InstanceParameters.properties,
  ...schemas.TableParameters.properties,
};

export const SEPARATORS = { comma: ',', semicolon: ';', tab: '\t', pipe: '|', point: '.' } as const;

/** The part of the instance that a parameter goes into, where that is not the top. */
const HOMES: Record<string, string | undefined> = {
  directed: 'graph',
  reversed: 'graph',
  lag: 'graph',
  timeLimitMs: 'options',
  workLimit: 'options',
  epsilon: 'options',
  maxPoints: 'options',
  exact: 'options',
  order: 'options',
  alternatives: 'options',
  statistics: 'options',
};

export function badParameter(name: string, detail: string): KnapgraphError {
  const pointer = pointerTo(HOMES[name] ? `/${HOMES[name]}` : '', name);
  return new KnapgraphError('invalid-instance', `In the parameter ${quote(name)}: ${detail}`, [
    { pointer, detail, parameter: name.slice(0, 60) },
  ]);
}

/** Gives each parameter its type. None is dropped or guessed at. */
export function parseParameters(raw: RawParameters, isTable: boolean): Parameters {
  const parameters: Record<string, unknown> = {};
  for (const [name, given] of Object.entries(raw)) {
    if (given === undefined) continue;
    if (!Object.hasOwn(PARAMETERS, name)) {
      throw invalid(
        pointerTo('', name),
        `${quote(name)} is not a parameter. ${suggest(name, Object.keys(PARAMETERS))}`,
        '',
      );
    }
    if (!isTable && name in schemas.TableParameters.properties)
      throw badParameter(name, 'It is for tables only. Remove it.');
    const texts = [given].flat();
    if (PARAMETERS[name].type === 'array') parameters[name] = texts;
    else if (texts.length > 1) throw badParameter(name, 'It is given more than once. Keep one.');
    else parameters[name] = parseValue(name, texts[0], PARAMETERS[name]);
  }
  return parameters;
}

/** The words that a parameter allows, if it allows only some. */
export function choicesOf(name: string): string[] | undefined {
  const schema = Object.hasOwn(PARAMETERS, name) ? PARAMETERS[name] : undefined;
  return schema?.type === 'boolean' ? ['true', 'false'] : schema?.enum;
}

function parseValue(name: string, text: string, schema: ParameterSchema): unknown {
  const allowed = choicesOf(name);
  if (allowed) {
    const word = allowed.find((word) => word === text || SEPARATORS[word as keyof typeof SEPARATORS] === text);
    if (!word) throw badParameter(name, `${quote(text)} is not allowed. ${suggest(text, allowed)}`);
    return schema.type === 'boolean' ? word === 'true' : word;
  }
  return schema.type === 'string' ? text : parseNumber(name, text);
}

/** Whether the names in a cell of needs are alternatives, whatever stands between them. */
export function takesOneNeed({ constraint }: Parameters): boolean {
  return constraint === 'one-neighbor' || constraint === 'connected';
}

export function isPlainNumber(text: string): boolean {
  return /^-?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?$/i.test(text);
}

export function parseNumber(name: string, text: string): number {
  if (isPlainNumber(text)) return Number(text);
  throw badParameter(name, `${quote(text)} is not a plain number. Write it like 1234.5.`);
}

/** A text may list several ids, unless it `isOne` as it stands. */
export function splitIds(texts: string[], isOne: (text: string) => boolean): string[] {
  return texts
    .flatMap((text) => (!/[;|,]/.test(text) || isOne(text) ? [text] : text.split(/[;|,]/).map((id) => id.trim())))
    .filter(Boolean);
}

function parseMargin(text: string): Margin {
  const [, budget, by, period] = /^(?:(.*?):)?\s*(-?[\d.]+)(?: in (.+))?$/s.exec(text) ?? [];
  if (by === undefined)
    throw badParameter(
      'margins',
      `${quote(text)} is no margin. Write a budget's name, a colon and a number, as in web:2.`,
    );
  return {
    ...(budget !== undefined && { budget }),
    ...(period !== undefined && { period }),
    by: parseNumber('margins', by),
  };
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Writes the parameters that are fields of an instance into `request`, which has not been checked yet. It may hold no items, if `ids` has theirs. */
export function applyParameters(request: unknown, parameters: object, ids?: Indexed<unknown>): void {
  if (!isObject(request)) return;
  const items: unknown[] = Array.isArray(request.items) ? request.items : [];
  let known: Set<unknown> | undefined;
  const isId = (text: string): boolean =>
    (known ??= new Set(ids ? entriesOf(ids) : items.map((item) => isObject(item) && item.id))).has(text);
  const isPeriod = (text: string): boolean =>
    Array.isArray(request.periods) && request.periods.some((period) => isObject(period) && period.name === text);
  for (const [name, value] of Object.entries(parameters) as [string, unknown][]) {
    if (name === 'encoding' || name in schemas.TableParameters.properties) continue;
    if (name === 'margins') {
      request.margins = (value as string[]).map(parseMargin);
      continue;
    }
    const home = HOMES[name] ? (request[HOMES[name]] ??= {}) : request;
    const listed = Array.isArray(value)
      ? splitIds(value as string[], (text) => isId(text) || isPeriod(text))
      : undefined;
    const typed = (text: string): unknown =>
      name === 'quantities' ? parseNumber(name, text) : name === 'modes' && text === '-' ? null : text;
    if (isObject(home)) home[name] = listed?.map(typed) ?? value;
  }
}
