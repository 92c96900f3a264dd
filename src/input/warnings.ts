import type { Notice } from '../generated/types.js';

/** A warning, before its text is taken apart. */
export type Warning = Omit<Notice, 'parts'>;

/** What was left out or guessed in reading an upload. */
export class Warnings {
  private readonly entries: Warning[] = [];

  /** Each once, the most important first. */
  get all(): Warning[] {
    const seen = new Set<string>();
    return this.entries.filter(({ detail }) => seen.size < seen.add(detail).size);
  }

  get texts(): string[] {
    return this.all.map(({ detail }) => detail);
  }

  note(code: Warning['code'], ...details: string[]): void {
    this.entries.push(...details.map((detail) => ({ code, detail })));
  }

  /** For what may well make the plan wrong. It goes before all that has been said. */
  stress(code: Warning['code'], ...warnings: (string | Omit<Warning, 'code'>)[]): void {
    this.entries.unshift(...warnings.map((own) => ({ code, ...(typeof own === 'string' ? { detail: own } : own) })));
  }

  /** Whether one starts with these words. */
  hasAbout(subject: string): boolean {
    return this.entries.some(({ detail }) => detail.startsWith(subject));
  }
}
