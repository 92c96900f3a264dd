import type { Rule } from '../instance/instance.js';
import { rangeOf } from '../instance/rules.js';
import type { Arrow, Box } from './diagram.js';

/** Adds the rules to a diagram of the items. A pair that exclude each other get a line, and any other rule a box. */
export function addRules(rules: readonly Rule[], boxes: Box[], arrows: Arrow[]): void {
  for (const rule of rules) {
    const { name, when, of, atLeast, atMost } = rule;
    if (when.length === 0 && of.length === 2 && atLeast === 0 && atMost === 1) {
      arrows.push({ from: of[0], to: of[1], heads: 'none', look: 'conflict' });
      continue;
    }
    const box = boxes.push({ label: rangeOf(rule), note: name?.slice(0, 30), look: 'shaded' }) - 1;
    for (const item of when) arrows.push({ from: item, to: box, heads: 'forward', isFaint: true });
    for (const item of of) arrows.push({ from: box, to: item, heads: 'none', look: 'member' });
  }
}
