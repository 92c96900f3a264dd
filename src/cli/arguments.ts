import { extname } from 'node:path';
import { parseArgs } from 'node:util';
import { PARAMETERS, type RawParameters } from '../input/parameters.js';
import { OPERATIONS, type Operation } from '../instance/instance.js';
import { suggest } from '../instance/suggest.js';
import { FORMS, type Output } from '../pool/task.js';
import { quote } from '../support/errors.js';

export class UsageError extends Error {}

export interface Question {
  readonly command: Operation;
  /** Undefined for standard input. */
  readonly file: string | undefined;
  readonly linksFile?: string;
  readonly parameters: RawParameters;
  readonly json: boolean;
  readonly output?: { readonly file: string; readonly format: Output | undefined };
}

export type CommandLine = Question | { command: 'help' | 'version' } | { command: 'serve' | 'worker' };

const COMMANDS = [...OPERATIONS, 'serve', 'worker'] as const;

export function flagOf(parameter: string): string {
  return parameter.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

/** A message about parameters, with each named as its flag. */
export function inFlags(message: string): string {
  return message.replace(
    /`(\w+)`(?= is required)|(?<!mean )`(\w+)`|the parameter "(\w+)"/g,
    (whole, ...names: string[]) => {
      const name = names[0] ?? names[1] ?? names[2];
      return Object.hasOwn(PARAMETERS, name) ? `--${flagOf(name)}` : whole;
    },
  );
}

const OPTIONS = {
  ...Object.fromEntries(Object.keys(PARAMETERS).map((name) => [flagOf(name), { type: 'string' } as const])),
  links: { type: 'string' },
  output: { type: 'string', short: 'o' },
  json: { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

export function parseCommandLine(words: string[]): CommandLine {
  const { flags, positionals } = tokenize(words);
  const [name = 'help', file, extra] = positionals;
  if (flags.version) return { command: 'version' };
  if (flags.help || name === 'help') return { command: 'help' };
  const command = COMMANDS.find((command) => command === name);
  if (!command) throw new UsageError(`${quote(name)} is not a command. ${suggest(name, COMMANDS)}`);
  if (command === 'serve' || command === 'worker') {
    if (words.length > 1)
      throw new UsageError(`${command} takes no arguments. Set it up with variables, such as PORT=8080.`);
    return { command };
  }
  if (extra !== undefined)
    throw new UsageError(`${command} takes one file, but ${quote(extra)} is a second. Give one.`);
  const repeated = ['links', 'output'].find((flag) => flags[flag]?.[1] !== undefined);
  if (repeated) throw new UsageError(`--${repeated} is given more than once. Keep one.`);
  return {
    command,
    file: file === '-' ? undefined : file,
    linksFile: flags.links?.[0],
    parameters: Object.fromEntries(Object.keys(PARAMETERS).map((name) => [name, flags[flagOf(name)]])),
    json: 'json' in flags,
    output: flags.output && outputOf(flags.output[0], command),
  };
}

function tokenize(words: string[]): { flags: Record<string, string[] | undefined>; positionals: string[] } {
  // A parameter that is true or false may stand alone, for true.
  const isSwitch = (word: string): boolean =>
    Object.entries(PARAMETERS).some(([name, { type }]) => type === 'boolean' && word === `--${flagOf(name)}`);
  const args = words.map((word, index) =>
    isSwitch(word) && !/^(true|false)$/.test(words[index + 1]) ? `${word}=true` : word,
  );
  const { tokens, positionals } = parseArgs({ args, options: OPTIONS, strict: false, tokens: true });
  const flags: Record<string, string[]> = {};
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const { name, rawName, value } = token;
    if (!Object.hasOwn(OPTIONS, name)) {
      throw new UsageError(
        `${quote(rawName)} is not a flag. ${suggest(
          `--${name}`,
          Object.keys(OPTIONS).map((flag) => `--${flag}`),
        )}`,
      );
    }
    if (
      OPTIONS[name as keyof typeof OPTIONS].type === 'string' &&
      (value ?? '--').startsWith('--') &&
      !token.inlineValue
    ) {
      throw new UsageError(`${rawName} needs a value. See knapgraph --help.`);
    }
    (flags[name] ??= []).push(value ?? '');
  }
  return { flags, positionals };
}

function outputOf(file: string, command: Operation): Question['output'] {
  const extension = extname(file).slice(1).toLowerCase();
  if (command === 'export') {
    if (extension === 'lp') return { file, format: extension };
    throw new UsageError('export writes an LP file. Give --output a name that ends in .lp.');
  }
  if (extension === 'json') return { file, format: undefined };
  if (command === 'verify' || command === 'read')
    throw new UsageError(`${command} draws no picture. Give --output a name that ends in .json.`);
  if (extension === 'svg' || extension === 'png') return { file, format: extension };
  if ((extension === 'csv' || extension === 'xlsx') && FORMS[command as keyof typeof FORMS]?.includes(extension))
    return { file, format: extension };
  throw new UsageError(
    `${quote(file)} does not say what to write. End the name in .svg, .png or .json, for solve in .csv, or for solve and explain in .xlsx.`,
  );
}
