// The best profit for every capacity. A click, or the slider, sets the capacity.
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { FrontierAnswer } from '../../src/generated/types.js';
import { tidy } from '../../src/support/decimal.js';
import { shareAlong, ticksOf } from '../../src/support/ticks.js';
import type { Desk } from '../parts/desk.js';
import { withOptions } from '../service/search.js';
import { useLoad } from '../service/use-load.js';
import type { Planned } from '../service/use-outcome.js';
import { describeAmount, minus, sizeOf, valueOf } from '../words/measures.js';
import { Refused } from '../workspace/messages.js';

const OPTIONS = { timeLimitMs: 4000, maxPoints: 400 };
/** The chart is drawn in a square of this side, and stretched. Its text is outside, so that it keeps its size. */
const SIDE = 1000;

interface Properties {
  readonly desk: Desk;
  readonly planned: Planned;
}

export function Curve(properties: Properties): JSX.Element {
  const { periods, goals } = properties.planned.request;
  if (!periods && !goals) return <Frontier {...properties} />;
  return (
    <p>
      A plan {periods ? 'over periods' : 'with goals'} has no curve. To try other capacities, see “What would help”.
    </p>
  );
}

function Frontier({ desk: { api, set }, planned: { read, question, request, answer } }: Properties): JSX.Element {
  const [sizes, value] = [sizeOf(read), valueOf(read)];
  // The curve of a table with no sizes counts items. A capacity must then not make the reader look for sizes again.
  const isCounted = read.reading && !read.reading.columns.size;
  const eased = question.easings?.find(({ budget }) => budget === undefined)?.by ?? 0;
  const onCapacity = (size: number): void =>
    set({
      capacity: `${tidy((Math.max(0, size - eased) * 100) / question.scale)}`,
      ...(isCounted && { sizeColumn: 'none' }),
    });
  const unlimited = useMemo(
    () => JSON.stringify(withOptions({ ...request, capacity: undefined, baseline: undefined }, OPTIONS)),
    [request],
  );
  const curve = useLoad(
    (signal) => api.post<FrontierAnswer>('frontier', new Blob([unlimited], { type: 'application/json' }), signal),
    [api, unlimited],
  );
  const [pointed, setPointed] = useState<number>();
  if (curve.problem) return <Refused problem={curve.problem} retry={curve.retry} />;
  if (!curve.value || curve.isLoading) return <p role="status">Working out the curve…</p>;
  const { points, status } = curve.value;
  if (points.length === 0) return <p>No plan was found at any capacity.</p>;

  const across = ticksOf(0, points.at(-1)!.size);
  const up = ticksOf(Math.min(0, points[0].profit), Math.max(0, points.at(-1)!.profit));
  const widest = across.at(-1)!;
  const xOf = (size: number): number => SIDE * Math.min(1, shareAlong(across, size));
  const yOf = (profit: number): number => SIDE * (1 - shareAlong(up, profit));
  const steps = `M${xOf(points[0].size)} ${SIDE}${points.map(({ size, profit }) => `H${xOf(size)}V${yOf(profit)}`).join('')}H${SIDE}`;
  const placeAt = (size: number): number =>
    Math.max(
      0,
      points.findLastIndex((point) => point.size <= size),
    );
  const placeUnder = (event: MouseEvent): number => {
    const { left, width } = (event.currentTarget as Element).getBoundingClientRect();
    return placeAt((widest * (event.clientX - left)) / width);
  };
  const capacity = request.capacity ?? widest;
  const place = Math.min(points.length - 1, pointed ?? placeAt(capacity));
  const { size, profit } =
    pointed === undefined && answer.selected
      ? { size: request.capacity ?? answer.size!, profit: answer.profit! }
      : points[place];
  const gain = value.sign * minus(profit, answer.profit ?? profit);
  const reading = `A capacity of ${sizes.show(size)} gives ${describeAmount(value, profit)}${gain ? `, which is ${value.show(Math.abs(gain))} ${gain > 0 ? 'more' : 'less'} than now` : ''}.`;

  return (
    <div class="curve">
      <p>
        <strong>{reading}</strong> Click the curve to plan with that capacity.
        {status !== 'optimal' && ' Time ran out, so better plans may be missing from it.'}
      </p>
      <small>
        {value.name}, at best {value.show(value.sign * points.at(-1)!.profit)}
      </small>
      <div class="plot">
        <div class="ticks up" aria-hidden="true">
          {up.toReversed().map((tick) => (
            <small>{value.show(value.sign * tick + 0)}</small>
          ))}
        </div>
        <svg
          viewBox={`0 0 ${SIDE} ${SIDE}`}
          preserveAspectRatio="none"
          role="img"
          aria-label={`${value.name} against capacity`}
          onPointerMove={(event) => setPointed(placeUnder(event))}
          onPointerLeave={() => setPointed(undefined)}
          onClick={(event) => onCapacity(points[placeUnder(event)].size)}
        >
          <path class="area" d={`${steps}V${SIDE}Z`} />
          <path
            class="rule"
            d={[
              ...across.map((tick) => `M${xOf(tick)} 0V${SIDE}`),
              ...up.map((tick) => `M0 ${yOf(tick)}H${SIDE}`),
            ].join('')}
          />
          <path class="steps" d={steps} />
          <path class="now" d={`M${xOf(capacity)} 0V${SIDE}`} />
          <path class="point" d={`M${xOf(size)} ${yOf(profit)}h0`} />
        </svg>
        <div class="ticks across" aria-hidden="true">
          {across.map((tick) => (
            <small>{sizes.show(tick)}</small>
          ))}
        </div>
      </div>
      <small class="axis">{sizes.name}</small>
      <input
        type="range"
        aria-label="Step along the curve"
        aria-valuetext={reading}
        max={points.length - 1}
        value={place}
        onInput={(event) => setPointed(event.currentTarget.valueAsNumber)}
        onChange={(event) => onCapacity(points[event.currentTarget.valueAsNumber].size)}
        onBlur={() => setPointed(undefined)}
      />
    </div>
  );
}
