import backlog from '../examples/backlog.csv';
import capitalYears from '../examples/capital-years.csv';
import releasePlan from '../examples/release-plan.csv';
import type { Parameters } from './api.js';

/** What the user brought, with the parameters to start from. */
export interface Source {
  readonly name: string;
  readonly body: Blob;
  readonly parameters: Parameters;
}

/** A workbook is sent as any other table, since the service tells them apart. */
export async function sourceOf(name: string, content: Blob | string, parameters: Parameters = {}): Promise<Source> {
  const bytes = await new Blob([content]).arrayBuffer();
  const isJson = /\.json$/i.test(name) || /^[^!-~]*\{/.test(new TextDecoder().decode(bytes.slice(0, 200)));
  return { name, body: new Blob([bytes], { type: isJson ? 'application/json' : 'text/csv' }), parameters };
}

export const EXAMPLES: Record<string, () => Promise<Source>> = {
  'An issue tracker’s export': () => sourceOf('backlog.csv', backlog, { capacity: ['14'] }),
  'A release plan': () => sourceOf('release-plan.csv', releasePlan, { capacity: ['14'] }),
  'A capital budget over three years': () =>
    sourceOf('capital-years.csv', capitalYears, {
      atMost: ['2027:$1M', '2028:$1M', '2029:$600k'],
      atLeast: ['Jobs:10'],
    }),
};
