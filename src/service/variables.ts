import { suggest } from '../instance/suggest.js';
import { quote } from '../support/errors.js';

const LONGEST_TIMER_MS = 2 ** 31 - 1;

export class SettingError extends Error {}

function faultOfRedisUrl(text: string): string | undefined {
  if (!/^rediss?:\/\/./.test(text) || !URL.canParse(text)) return 'is not a Redis URL';
  const { username, password, pathname, search, searchParams, hash } = new URL(text);
  if (hash || search.includes('@')) return 'is not a Redis URL';
  if (!/^\/?\d{0,9}$/.test(pathname) || !/^\d{0,9}$/.test(searchParams.get('db') ?? ''))
    return 'does not end in the number of a database';
  try {
    decodeURIComponent(`${username}:${password}`);
    return undefined;
  } catch {
    return 'has a % that is no escape';
  }
}

/** Typed access to environment variables. Each method returns undefined for one that is not set. */
export class Variables {
  private readonly known: string[] = [];

  constructor(private readonly environment: NodeJS.ProcessEnv) {}

  text(name: string): string | undefined {
    this.known.push(name);
    return this.environment[name]?.trim() || undefined;
  }

  whole(name: string, least: number, most = Number.MAX_SAFE_INTEGER): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    const range = most < Number.MAX_SAFE_INTEGER ? `from ${least} to ${most}` : `of at least ${least}`;
    throw new SettingError(`${name} is ${quote(text)}. Set it to a whole number ${range}.`);
  }

  duration(name: string, least: number): number | undefined {
    return this.whole(name, least, LONGEST_TIMER_MS);
  }

  oneOf(name: string, allowed: string[]): string | undefined {
    const text = this.text(name);
    if (text === undefined || allowed.includes(text)) return text;
    throw new SettingError(`${name} is ${quote(text)}. ${suggest(text, allowed)}`);
  }

  /** The message never repeats the text, which may hold a password. */
  redisUrl(name: string): string | undefined {
    const text = this.text(name);
    const fault = text === undefined ? undefined : faultOfRedisUrl(text);
    if (!fault) return text;
    throw new SettingError(
      `${name} ${fault}. Write it like redis://:password@host:6379/0, and in a password write %25 for %, %2F for /, %23 for # and %3F for ?.`,
    );
  }

  /** With no slash at its end. */
  path(name: string): string {
    const text = this.text(name) ?? '';
    if (/^(\/(?!\.\.?(\/|$))[\w.~%-]+)*\/?$/.test(text)) return text.replace(/\/$/, '');
    throw new SettingError(`${name} is ${quote(text)}. Set it to a path such as /planning.`);
  }

  origins(name: string): string[] {
    return (this.text(name)?.split(',') ?? []).map((entry) => {
      const text = entry.trim();
      const url = URL.canParse(text) ? new URL(text) : undefined;
      if (text === '*') return text;
      if (url && url.href === `${url.origin}/` && !text.includes('*')) return url.origin;
      throw new SettingError(
        `${name} holds ${quote(text)}. List origins like https://app.example.com, separated by commas, or *.`,
      );
    });
  }

  /** Set but empty is an error, since a secret that failed to load must not open the service to all. */
  keys(name: string): string[] {
    const keys = (this.text(name) ?? '').split(',').map((key) => key.trim());
    if (this.environment[name] === undefined) return [];
    if (keys.every((key) => /^[!-~]+$/.test(key))) return keys;
    throw new SettingError(`${name} has a key that is empty or not plain ASCII. Separate keys by commas, or unset it.`);
  }

  strangers(): string[] {
    const bare = (name: string): string => name.replace('KNAPGRAPH_', '');
    return Object.keys(this.environment)
      .filter(
        (name) =>
          name.startsWith('KNAPGRAPH_') && !this.known.includes(name) && !/^KNAPGRAPH_(SERVICE_|PORT_)/.test(name),
      )
      .map((name) => `${name} is not a setting, and is ignored. ${suggest(bare(name), this.known.map(bare))}`);
  }
}
