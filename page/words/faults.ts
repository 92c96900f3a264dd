// The service's refusals and warnings, in the words of the controls.
import type { Fault, Notice } from '../../src/generated/types.js';
import type { Trouble } from '../service/api.js';
import type { Read } from '../state/index.js';
import { describeLimit } from './limits.js';
import { controlFor, TITLES, wordedFrom } from './titles.js';

export function namesInFault({ parts = [], parameter }: Pick<Fault, 'parts' | 'parameter'>): string[] {
  return [
    ...(parameter === undefined ? [] : [parameter]),
    ...parts.filter(({ kind }) => kind === 'name').map(({ text }) => text),
  ];
}

export function describeFault(fault: Fault): string {
  const { code, parts, detail } = fault;
  if (!parts) return detail;
  if (code !== 'no-column') return wordedFrom(parts);
  const title = TITLES[controlFor(namesInFault(fault)[0])!];
  const unread = parts.filter(({ kind }) => kind === 'quote').map(({ text }) => `“${text}”`);
  return `There is no ${title.toLowerCase()}, and ${unread.join(', ')} ${unread.length > 1 ? 'were' : 'was'} not understood. Choose one under “${title}”, or choose “None”.`;
}

/** A line for each fault, with its place. */
export function describeProblem({ errors = [], detail }: Trouble): string[] {
  const placeOf = ({ row, column, parameter = '' }: Fault): string =>
    row
      ? `Row ${row}${column ? `, ${column}` : ''}: `
      : controlFor(parameter)
        ? `In “${TITLES[controlFor(parameter)!]}”: `
        : '';
  return errors.some(({ parts }) => parts) ? errors.map((fault) => placeOf(fault) + describeFault(fault)) : [detail];
}

/** Where it quotes a limit, that is said as the list of limits says it. */
export function describeNotice({ stated }: Read, { parts }: Notice): string {
  const limits = new Map(stated?.limits.map((limit) => [limit.text, describeLimit(limit)]));
  return wordedFrom(parts.map(({ kind, text }) => ({ kind, text: (kind === 'quote' && limits.get(text)) || text })));
}
