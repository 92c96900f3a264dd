// The best profit for every capacity. A click, or the slider, sets the capacity.
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { FrontierAnswer } from '../src/generated/types.js';
import { Trouble } from './messages.js';
import { useLoad } from './use-load.js';
import { withOptions, type View } from './use-plan.js';
import { shown } from './words.js';

const OPTIONS = { timeLimitMs: 4000, maxPoints: 400 };
/** The chart is drawn in a square of this side, and stretched. Its text is outside, so that it keeps its size. */
const SIDE = 1000;

export function Curve({
  api,
  planned: { request, answer },
  onCapacity,
}: View & { onCapacity: (capacity: number) => void }): JSX.Element {
  const unlimited = useMemo(() => JSON.stringify(withOptions({ ...request, capacity: undefined }, OPTIONS)), [request]);
  const curve = useLoad(
    (signal) => api.post<FrontierAnswer>('frontier', new Blob([unlimited], { type: 'application/json' }), signal),
    [api, unlimited],
  );
  const [pointed, setPointed] = useState<number>();
  if (curve.problem) return <Trouble problem={curve.problem} />;
  if (!curve.value || curve.isLoading) return <p role="status">Working out the curve…</p>;
  const { points, status } = curve.value;
  if (points.length === 0) return <p>No plan was found at any capacity.</p>;

  const [lowest, highest] = [Math.min(0, points[0].profit), Math.max(0, points.at(-1)!.profit)];
  const widest = 1.04 * points.at(-1)!.size || 1;
  const xOf = (size: number): number => Math.min(SIDE, (SIDE * size) / widest);
  const yOf = (profit: number): number => SIDE * (1 - (0.95 * (profit - lowest)) / (highest - lowest || 1));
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
  const gain = profit - (answer.profit ?? profit);
  const reading = `A capacity of ${shown(size)} gives a profit of ${shown(profit)}${gain ? `, which is ${shown(Math.abs(gain))} ${gain > 0 ? 'more' : 'less'} than now` : ''}.`;

  return (
    <div class="curve">
      <p>
        <strong>{reading}</strong> Click the curve to plan with that capacity.
        {status !== 'optimal' && ' Time ran out, so better plans may be missing from it.'}
      </p>
      <small>Profit, up to {shown(highest)}</small>
      <svg
        viewBox={`0 0 ${SIDE} ${SIDE}`}
        preserveAspectRatio="none"
        role="img"
        aria-label="Profit against capacity"
        onPointerMove={(event) => setPointed(placeUnder(event))}
        onPointerLeave={() => setPointed(undefined)}
        onClick={(event) => onCapacity(points[placeUnder(event)].size)}
      >
        <path class="area" d={`${steps}V${SIDE}Z`} />
        <path class="steps" d={steps} />
        <path class="now" d={`M${xOf(capacity)} 0V${SIDE}`} />
        <path class="point" d={`M${xOf(size)} ${yOf(profit)}h0`} />
      </svg>
      <div class="line spread">
        <small>0</small>
        <small>Capacity, up to {shown(points.at(-1)!.size)}</small>
      </div>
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
