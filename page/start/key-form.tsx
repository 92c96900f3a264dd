import type { JSX } from 'preact';
import { onSubmit, useFocus } from '../parts/forms.js';

export function KeyForm({ wasWrong, onKey }: { wasWrong: boolean; onKey: (key: string) => void }): JSX.Element {
  return (
    <form class="card caution" onSubmit={onSubmit((field) => onKey(field('key').trim()))}>
      <p role="alert">
        {wasWrong ? 'That key was not accepted.' : 'This service needs an API key.'} Ask whoever runs it for one. The
        page forgets it when you leave.
      </p>
      <div class="line">
        <label>
          API key{' '}
          <input name="key" type="password" required pattern="\s*[!-~]+\s*" autocomplete="off" ref={useFocus()} />
        </label>
        <button class="primary">Use this key</button>
      </div>
    </form>
  );
}
