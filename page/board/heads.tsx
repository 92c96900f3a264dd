// What stands above the cards: each column's title with its gauges, and the same for each lane.
import type { JSX } from 'preact';
import type { Usage } from '../../src/support/usage.js';
import { Gauges } from '../parts/gauges.js';
import type { Planned } from '../service/use-outcome.js';
import { describeAmount, valueOf } from '../words/measures.js';
import type { Column } from './layout.js';

interface Properties {
  readonly planned: Planned;
  readonly columns: Column[];
  readonly usages: Usage[];
  /** Undefined for the head of the whole board. */
  readonly lane?: string;
}

export function Head({ planned: { read, answer }, columns, usages, lane }: Properties): JSX.Element {
  const isInLane = lane !== undefined;
  return (
    <div class="head">
      {isInLane && (
        <h4>
          <span>{lane}</span>
        </h4>
      )}
      {columns.map(({ title, pin }, place) => (
        <div>
          {isInLane ? <small>{title}</small> : <h3>{title}</h3>}
          {!isInLane && answer.periods?.[place] && (
            <small>{describeAmount(valueOf(read), answer.periods[place].profit)}</small>
          )}
          {pin.side === 'in' && (
            <Gauges read={read} isInLane={isInLane} usages={usages.filter(({ period }) => period === pin.period)} />
          )}
        </div>
      ))}
    </div>
  );
}
