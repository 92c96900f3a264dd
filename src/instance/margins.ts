import type { ExplainRequest } from '../generated/types.js';
import type { Limited } from '../support/easing.js';
import { invalid, quote } from '../support/errors.js';
import { suggest } from './suggest.js';
import { periodNamed } from './timeline.js';

const MOST_MARGINS = 200;

export function checkMargins(request: ExplainRequest): void {
  const { margins = [], periods = [] } = request;
  if (margins.length > MOST_MARGINS)
    throw invalid('/margins', `There are ${margins.length} margins. Ask for at most ${MOST_MARGINS} at once.`);
  margins.forEach(({ budget, period }, place) => {
    const pointer = `/margins/${place}`;
    if (period !== undefined && periods.length === 0)
      throw invalid(`${pointer}/period`, 'It is for a plan over periods. Add `periods`, or remove it.');
    const holders: Limited[] =
      period === undefined ? [request, ...periods] : [periods[periodNamed(periods, period, `${pointer}/period`)]];
    const where = period === undefined ? '' : ` in ${quote(period)}`;
    const names = [...new Set(holders.flatMap(({ budgets = {} }) => Object.keys(budgets)))];
    if (budget === undefined && holders.every(({ capacity }) => capacity === undefined))
      throw invalid(pointer, `There is no capacity${where}. Name a \`budget\`, or remove this margin.`);
    if (budget !== undefined && !names.includes(budget))
      throw invalid(
        `${pointer}/budget`,
        `There is no budget ${quote(budget)}${where}. ${names.length > 0 ? suggest(budget, names) : 'Remove this margin.'}`,
      );
  });
}
