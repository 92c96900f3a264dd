// A limit that is out of all proportion to what it limits is most likely in another unit, or on another column.
import { quote } from '../../../support/errors.js';
import { legible } from '../../../support/words.js';
import type { Warnings } from '../../warnings.js';
import type { Rows } from '../extent/rows.js';
import type { Circumstances } from '../circumstances.js';
import type { Usage } from '../roles/roles.js';
import type { NumberColumn } from '../values/numbers.js';
import { looksLikeSeconds } from '../values/units.js';

/** A limit of this many times the total, or of this share of the least amount, is suspect. */
const TOO_LARGE = 100;
const TOO_SMALL = 0.1;
/** Beside seconds, a limit below this is more likely in hours or days. */
const SECONDS_PER_HOUR = 3600;

/** `subject` starts the warning, and names the limit. Linear. */
export function warnOfProportion(
  subject: string,
  limit: number,
  reading: NumberColumn,
  { roles, warnings }: Circumstances & Usage,
  { lines }: Rows,
): void {
  let [total, least] = [0, Infinity];
  for (const line of reading.numbers.length > 0 ? lines : []) {
    const amount = reading.numbers[line];
    if (amount > 0) total += amount;
    if (amount > 0 && amount < least) least = amount;
  }
  if (total === 0 || !(limit > 0) || warnings.hasAbout(subject)) return;
  const heading = quote(reading.column.heading);
  const remedy = `Give it in the unit of the cells${subject === '`capacity`' ? ', or choose other sizes with `sizeColumn`' : ''}.`;
  if (limit >= TOO_LARGE * total && roles.quantity.length === 0 && !(reading.unit === '%' && limit > 1))
    warnings.stress(
      'limits',
      `${subject} is ${limit}, but all under ${heading} add up to only ${legible(total)}, so everything fits. ${remedy}`,
    );
  else if (limit < Math.max(least, SECONDS_PER_HOUR) && looksLikeSeconds(reading))
    warnings.stress(
      'limits',
      `${subject} is ${limit}, but the numbers under ${heading} look like seconds. If it is in hours, write ${limit}h.`,
    );
  else if (limit <= TOO_SMALL * least && !reading.scaled)
    warnings.stress(
      'limits',
      `${subject} is ${limit}, but the least under ${heading} is ${least}, so none of those fits. ${remedy}`,
    );
}

/** For a limit that every plan keeps. `subject` names it as it does above, so that it gets only one warning. */
export function warnOfIdle(subject: string, scope: string, warnings: Warnings, isShare = false): void {
  if (warnings.hasAbout(subject)) return;
  const remedy = isShare
    ? 'It is a share of what the plan itself has. For a share of the total over all items, write % of all.'
    : 'Check its amount and its unit.';
  warnings.note('limits', `${subject} ${scope}has no effect, since every plan keeps it. ${remedy}`);
}
