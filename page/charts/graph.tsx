import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { placementsIn } from '../../src/input/table/output/marks.js';
import type { Desk } from '../parts/desk.js';
import { withOptions } from '../service/search.js';
import { useLoad } from '../service/use-load.js';
import type { Planned } from '../service/use-outcome.js';
import { requestOf, type Pin } from '../state/index.js';
import { Refused } from '../workspace/messages.js';

/** The service's picture. A proven plan has every item pinned for it, so that of several best plans it shows this one. */
export function Graph({ desk: { api }, planned: { request, answer } }: { desk: Desk; planned: Planned }): JSX.Element {
  const { status } = answer;
  const picture = useLoad(
    async (signal) => {
      const placements = placementsIn(answer);
      const pinOf = (id: string): Pin => ({
        id,
        side: placements.has(id) ? 'in' : 'out',
        period: placements.get(id)?.period,
      });
      const pins = status === 'optimal' ? request.items.map(({ id }) => pinOf(`${id}`)) : [];
      const pinned = withOptions(requestOf(request, { pins, scale: 100 }), { timeLimitMs: 3000 });
      return URL.createObjectURL(await api.picture(pinned, signal));
    },
    [api, answer],
  );
  useEffect(() => () => URL.revokeObjectURL(picture.value ?? ''), [picture.value]);
  if (picture.problem) return <Refused problem={picture.problem} retry={picture.retry} />;
  if (!picture.value || picture.isLoading) return <p role="status">Drawing…</p>;
  return (
    <>
      {status === 'feasible' && (
        <p class="remark">
          The plan is not proven, so this picture, which comes from a search of its own, may show another.
        </p>
      )}
      <div class="scroller picture" tabIndex={0} role="region" aria-label="The graph">
        <img src={picture.value} alt="The items and their dependencies, with the chosen ones ticked" />
      </div>
    </>
  );
}
