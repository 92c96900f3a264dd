import type { JSX } from 'preact';
import { describeRange, shareOf, tightest } from '../../src/support/ranges.js';
import type { Usage } from '../../src/support/usage.js';
import type { Read } from '../state/index.js';
import { measureUnder, plainHeading, shown, sizeOf } from './words.js';

/** A limit's name, and how much of it is used. A budget's name starts with the heading of what it adds up. */
export function describeUsage(read: Read, { kind, name, range, total = 0 }: Usage): { name: string; text: string } {
  const size = sizeOf(read);
  const [heading] = read
    .table!.headings.filter((own) => own && name.startsWith(own))
    .sort((a, b) => b.length - a.length);
  const { show } =
    kind === 'capacity' ? size : kind === 'budget' && heading ? measureUnder(read, heading) : { show: shown };
  const plain = (heading ? plainHeading(heading) + name.slice(heading.length) : name).replace(
    / where \[(.+)\]="(.*)"( \(\d+\))?$/,
    ' ($1: $2)',
  );
  // A share is kept as the amount by which the group is over it.
  if (read.reading && kind === 'budget' && name.startsWith('share of '))
    return { name: plain, text: total === 0 ? 'just met' : `met, with ${show(Math.abs(total))} to spare` };
  return {
    name: kind === 'capacity' ? size.name : plain,
    text: `${show(total)} of ${describeRange(range, show).replace(/^at most /, '')}`,
  };
}

export function Gauges({ read, usages }: { read: Read; usages: Usage[] }): JSX.Element {
  const shareIn = ({ range, total = 0 }: Usage): number => shareOf(total, range);
  const gauges = tightest(usages, shareIn);
  return (
    <div class="gauges">
      {gauges.map((usage) => {
        const { name, text } = describeUsage(read, usage);
        return (
          <label class="gauge">
            <span>{name}</span> <span class="number">{text}</span>
            <meter value={shareIn(usage)} />
          </label>
        );
      })}
      {gauges.length < usages.length && <small>Of {shown(usages.length)} limits, these bind most.</small>}
    </div>
  );
}
