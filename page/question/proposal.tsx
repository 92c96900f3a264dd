// A form whose settings are read by the service first, so that what is refused is not added.
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Desk } from '../parts/desk.js';
import { onSubmit } from '../parts/forms.js';
import { troubleOf, type Trouble } from '../service/api.js';
import { readOf } from '../service/use-outcome.js';
import { setting, type Settings } from '../state/index.js';
import { describeProblem } from '../words/faults.js';

const MOST_FAULTS = 3;

interface Properties {
  readonly desk: Desk;
  readonly title?: string;
  readonly changes: () => Settings;
  readonly onTaken?: () => void;
  readonly children: ComponentChildren;
}

/** A table that is refused already may need several remedies, so then only a fault of the new settings counts. */
async function objectionTo({ api, plan, read }: Desk, changes: Settings): Promise<Trouble | undefined> {
  const { problem } = await readOf(api, plan.source, setting(changes)(plan).question.parameters);
  const isOwn =
    problem?.errors?.some(({ parameter = '' }) => parameter in changes) && problem.detail !== read?.problem?.detail;
  return !read?.problem || isOwn ? problem : undefined;
}

export function Proposal({ desk, title, changes, onTaken, children }: Properties): JSX.Element {
  const [problem, setProblem] = useState<Trouble>();
  const propose = async (own: Settings): Promise<void> => {
    const objection = await objectionTo(desk, own).catch(troubleOf);
    setProblem(objection);
    if (objection) return;
    desk.set(own);
    onTaken?.();
  };
  return (
    <form
      class="stack"
      aria-label={title}
      onSubmit={onSubmit(() => desk.isChanging || void desk.whileChanging(propose(changes())))}
    >
      {children}
      {problem && (
        <p class="refusal" role="alert">
          Nothing was changed. {describeProblem(problem).slice(0, MOST_FAULTS).join(' ')}
        </p>
      )}
    </form>
  );
}
