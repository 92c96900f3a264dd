import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { isComposing, onFirstClick } from './forms.js';

interface Labelled {
  readonly title: string;
  /** The title is then only for screen readers. */
  readonly isBare?: boolean;
  readonly value: string;
  readonly onValue: (value: string) => void;
}

function Label({
  title,
  isBare,
  children,
}: Pick<Labelled, 'title' | 'isBare'> & { children: ComponentChildren }): JSX.Element {
  return (
    <label class="field">
      <span class={isBare ? 'unseen' : undefined}>{title}</span>
      {children}
    </label>
  );
}

/** Shows `value`, except while the user types. What they typed counts on Enter, or on leaving the field. */
export function TextField({ value, onValue, placeholder, ...label }: Labelled & { placeholder?: string }): JSX.Element {
  const [draft, setDraft] = useState<string>();
  const commit = (): void => {
    setDraft(undefined);
    if (draft !== undefined && draft.trim() !== value) onValue(draft.trim());
  };
  const onKey = (event: KeyboardEvent): void => {
    if (isComposing(event)) return;
    if (event.key === 'Enter') commit();
    else if (event.key === 'Escape') setDraft(undefined);
  };
  return (
    <Label {...label}>
      <input
        autocomplete="off"
        value={draft ?? value}
        placeholder={placeholder}
        onInput={(event) => setDraft(event.currentTarget.value)}
        onBlur={commit}
        onKeyDown={onKey}
      />
    </Label>
  );
}

/** A field of a form, which tells of every key. */
export function Entry({
  value,
  onValue,
  hints,
  ...label
}: Labelled & { hints?: JSX.IntrinsicElements['input'] }): JSX.Element {
  return (
    <Label {...label}>
      <input
        autocomplete="off"
        value={value}
        onInput={(event) => onValue(event.currentTarget.value)}
        {...(hints as object)}
      />
    </Label>
  );
}

export type Option = string | readonly [value: string, text: string];

/** A value that is not among the options is shown all the same, since it is what counts. */
export function Choice({ value, onValue, options, ...label }: Labelled & { options: readonly Option[] }): JSX.Element {
  const pairs = options.map((option) => (typeof option === 'string' ? [option, option] : option));
  const all = pairs.some(([own]) => own === value) ? pairs : [...pairs, [value, value]];
  return (
    <Label {...label}>
      <select aria-label={label.title} value={value} onChange={(event) => onValue(event.currentTarget.value)}>
        {all.map(([own, text]) => (
          <option key={own} value={own}>
            {text}
          </option>
        ))}
      </select>
    </Label>
  );
}

export function Tick({
  title,
  value,
  onValue,
}: {
  title: string;
  value: boolean;
  onValue: (value: boolean) => void;
}): JSX.Element {
  return (
    <label class="tick">
      <input type="checkbox" checked={value} onChange={(event) => onValue(event.currentTarget.checked)} /> {title}
    </label>
  );
}

export function FileButton({
  title,
  onFile,
  isPrimary,
}: {
  title: string;
  onFile: (file: File) => void;
  isPrimary?: boolean;
}): JSX.Element {
  const take = (input: HTMLInputElement): void => {
    if (input.files?.[0]) onFile(input.files[0]);
    // The same file may be chosen again, with other content.
    input.value = '';
  };
  return (
    <label class={isPrimary ? 'button primary' : 'button'}>
      {title}
      <input
        class="unseen"
        type="file"
        accept=".csv,.tsv,.txt,.xlsx,.xlsm,.json"
        onChange={(event) => take(event.currentTarget)}
      />
    </label>
  );
}

export interface Chip {
  readonly text: string;
  /** Whether it is shown as it was typed. */
  readonly isCode?: boolean;
  readonly isClashing?: boolean;
  readonly onRemove: () => void;
}

/** A list of what is in force, each with a button that removes it. */
export function Chips({ chips }: { chips: Chip[] }): JSX.Element {
  return (
    <ul class="chips">
      {chips.map(({ text, isCode, isClashing, onRemove }) => (
        <li class={isClashing ? 'clashing' : undefined}>
          {isCode ? <code>{text}</code> : <span>{text}</span>}
          {isClashing && <strong>Clashes</strong>}
          <button type="button" aria-label={`Remove ${text}`} onClick={onFirstClick(onRemove)}>
            ×
          </button>
        </li>
      ))}
    </ul>
  );
}

/** Its content is made only while it is open, and so starts afresh each time. */
export function Fold({
  title,
  isOpen: startsOpen = false,
  children,
}: {
  title: string;
  isOpen?: boolean;
  children: ComponentChildren;
}): JSX.Element {
  const [isOpen, setIsOpen] = useState(startsOpen);
  return (
    <details open={isOpen} onToggle={(event) => setIsOpen(event.currentTarget.open)}>
      <summary>{title}</summary>
      {isOpen && <div class="stack">{children}</div>}
    </details>
  );
}
