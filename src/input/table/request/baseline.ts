// From the columns that hold the plan so far to a baseline.
import type { Baseline, Id } from '../../../generated/types.js';
import { quote } from '../../../support/errors.js';
import { folded } from '../../../support/words.js';
import { badParameter } from '../../parameters.js';
import { modesIn } from '../cells/cells.js';
import { NOTHING } from '../vocabulary.js';
import type { ModeLines } from './mode-lines.js';
import { keyOfPeriod, typedPeriods } from './periods.js';

const CHOSEN = /^(?:y|yes|true|x|in|✓|✔|ja|oui|s[ií]|sim|wahr|vrai)$/;
const LEFT_OUT = /^(?:|0|n|no|false|out|backlog|unplanned|not planned|nein|non|não|falsch|faux)$/;

/** Of an item's rows, the first that is in the plan counts. Linear. */
export function baselineOf({ table, values, rows }: ModeLines): Baseline | undefined {
  const { parameters, roles, cells, faults } = table;
  const [column, modeColumn, { maxChanges }] = [roles.baseline.at(0), roles.baselineMode.at(0), parameters];
  const idle = modeColumn ? 'baselineModeColumn' : maxChanges !== undefined && 'maxChanges';
  if (!column && idle) throw badParameter(idle, 'It needs `baselineColumn`. Set that too.');
  if (!column) return undefined;
  if (maxChanges !== undefined && !(Number.isSafeInteger(maxChanges) && maxChanges >= 0))
    throw badParameter('maxChanges', `${maxChanges} is no count. Give a whole number.`);

  const periods = typedPeriods(parameters)?.map(({ name }): [string, string] => [keyOfPeriod(name), name]);
  const periodOf = new Map(periods);
  const spellings = new Map<string, string>();
  for (const line of modeColumn && roles.mode.length > 0 ? rows.lines : [])
    for (const mode of modesIn(roles.mode[0].cells.at(line)))
      spellings.set(`${values.ids.at(line)}\n${folded(mode)}`, mode);
  const entries = new Map<Id, { period: string; mode: string | null; copies: number }>();
  for (const line of rows.lines) {
    const [id, cell, mode] = [values.ids.at(line), column.cells.at(line), modeColumn?.cells.at(line) ?? ''];
    const period = periodOf.get(keyOfPeriod(cell));
    if (entries.has(id) || (!period && (LEFT_OUT.test(folded(cell)) || NOTHING.has(folded(cell))))) continue;
    const copies = periods || CHOSEN.test(folded(cell)) ? 1 : Number(cell);
    if (Number.isSafeInteger(copies) && copies > 0)
      entries.set(id, {
        period: period ?? cell,
        mode: spellings.get(`${id}\n${folded(mode)}`) ?? modesIn(mode).at(0) ?? null,
        copies,
      });
    else
      faults.add(
        '/baseline',
        cells.rows[line],
        column.heading,
        `${quote(cell)} does not say whether the row is chosen. Enter 1 or 0, or if it is a period, set \`period\`.`,
      );
  }
  const all = [...entries.values()];
  return {
    selected: [...entries.keys()],
    ...(periods && { placed: all.map(({ period }) => period) }),
    ...(modeColumn && { modes: all.map(({ mode }) => mode) }),
    ...(all.some(({ copies }) => copies > 1) && { quantities: all.map(({ copies }) => copies) }),
    ...(maxChanges !== undefined && { maxChanges }),
  };
}
