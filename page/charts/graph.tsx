import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Caption, Captions } from '../../src/generated/types.js';
import { usageOf } from '../../src/support/usage.js';
import type { Desk } from '../parts/desk.js';
import { improving, withOptions } from '../service/search.js';
import { useLoad } from '../service/use-load.js';
import type { Planned } from '../service/use-outcome.js';
import { fixedTo } from '../state/index.js';
import { named } from '../words/limits.js';
import { headlineOf, sizeOf, valueOf, type Measure } from '../words/measures.js';
import { Refused } from '../workspace/messages.js';

const [ZOOM_STEP, MOST_ZOOM] = [1.5, 12];

function captionsOf(planned: Planned): Captions {
  const { read, request, answer, totals } = planned;
  const captionOf = ({ name, unit }: Measure): Caption => ({ name, unit });
  const budgets = usageOf(request, answer).filter(({ kind }) => kind === 'budget');
  const value = valueOf(read);
  return {
    title: `${headlineOf(planned, totals)}, ${answer.status === 'optimal' ? 'proven best' : 'not proven best'}`,
    size: captionOf(sizeOf(read)),
    profit: captionOf(value.sign > 0 ? value : { ...value, name: `Minus ${value.name}` }),
    budgets: Object.fromEntries(
      budgets.map(({ name }) => [name, captionOf({ ...named(read, name), name: named(read, name).title })]),
    ),
  };
}

/** The service's picture. Every item is pinned for it, so that it shows just the plan on the screen. */
export function Graph({ desk: { api }, planned }: { desk: Desk; planned: Planned }): JSX.Element {
  const { request, answer } = planned;
  const [zoom, setZoom] = useState(1);
  const picture = useLoad(
    async (signal) => {
      if (!answer.selected) return undefined;
      const fixed = withOptions(fixedTo(improving(planned, answer), answer), {
        timeLimitMs: 3000,
        captions: captionsOf(planned),
      });
      return URL.createObjectURL(await api.picture(fixed, signal));
    },
    [api, request, answer.selected, answer.status],
  );
  useEffect(() => () => URL.revokeObjectURL(picture.value ?? ''), [picture.value]);
  if (picture.problem) return <Refused problem={picture.problem} retry={picture.retry} />;
  if (!answer.selected) return <p>There is no plan to draw.</p>;
  if (!picture.value || picture.isLoading) return <p role="status">Drawing…</p>;
  return (
    <>
      <div class="line controls">
        <button onClick={() => setZoom(Math.min(MOST_ZOOM, zoom * ZOOM_STEP))}>Zoom in</button>
        <button aria-disabled={zoom === 1} onClick={() => setZoom(Math.max(1, zoom / ZOOM_STEP))}>
          Zoom out
        </button>
        <button aria-disabled={zoom === 1} onClick={() => setZoom(1)}>
          Fit
        </button>
      </div>
      <div class="scroller picture" tabIndex={0} role="region" aria-label="The graph">
        <img
          src={picture.value}
          style={zoom > 1 ? { width: `${100 * zoom}%`, maxWidth: 'none' } : undefined}
          alt="The items and their dependencies, with the chosen ones ticked"
        />
      </div>
    </>
  );
}
