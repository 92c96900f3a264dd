import type { JSX } from 'preact';
import { shareOf, tightest } from '../../src/support/ranges.js';
import { shown } from '../../src/support/units.js';
import type { Usage } from '../../src/support/usage.js';
import type { Read } from '../state/index.js';
import { describeUse, namedIn } from '../words/limits.js';

export function shareIn({ range, total = 0 }: Usage): number {
  return shareOf(total, range);
}

/** In a lane, a gauge need not repeat the lane's word, and a lone one needs no name that can be seen. */
export function Gauges({ read, usages, isInLane }: { read: Read; usages: Usage[]; isInLane?: boolean }): JSX.Element {
  const gauges = tightest(usages, shareIn);
  return (
    <div class="gauges">
      {gauges.map((usage) => {
        const own = namedIn(read, usage);
        return (
          <label class="gauge" title={own.title}>
            <span class={isInLane && usages.length === 1 ? 'unseen' : undefined}>
              {isInLane && own.groups.length === 1 ? own.name : own.title}
            </span>{' '}
            <span class="number">{describeUse(own, usage)}</span>
            <meter value={shareIn(usage)} />
          </label>
        );
      })}
      {gauges.length < usages.length && <small>Of {shown(usages.length)} limits, these bind most.</small>}
    </div>
  );
}
