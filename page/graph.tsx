import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { without } from '../src/support/changes.js';
import { Trouble } from './messages.js';
import { useLoad } from './use-load.js';
import { withOptions, type View } from './use-plan.js';

/** The service's picture. Every item is pinned for it, so that of several best plans it shows this one. */
export function Graph({ api, planned: { request, answer } }: View): JSX.Element {
  const { selected = [], status } = answer;
  const pins = status === 'optimal' && {
    include: selected,
    exclude: without(
      request.items.map(({ id }) => id),
      selected,
    ),
  };
  const picture = useLoad(
    async (signal) =>
      URL.createObjectURL(await api.picture(withOptions({ ...request, ...pins }, { timeLimitMs: 3000 }), signal)),
    [api, answer],
  );
  useEffect(() => () => URL.revokeObjectURL(picture.value ?? ''), [picture.value]);
  if (picture.problem) return <Trouble problem={picture.problem} />;
  if (!picture.value) return <p role="status">Drawing…</p>;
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
