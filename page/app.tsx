import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { Api } from './api.js';
import { KeyForm } from './key-form.js';
import type { Source } from './source.js';
import { Start } from './start.js';
import { Workspace } from './workspace.js';

export function App(): JSX.Element {
  const [source, setSource] = useState<Source>();
  const [key, setKey] = useState({ text: '' });
  const [wantsKey, setWantsKey] = useState(false);
  const api = useMemo(() => new Api(key.text, () => setWantsKey(true)), [key]);
  const takeKey = (text: string): void => {
    setKey({ text });
    setWantsKey(false);
  };
  return (
    <>
      {wantsKey && <KeyForm wasWrong={key.text !== ''} onKey={takeKey} />}
      {source ? (
        <Workspace api={api} source={source} onClose={() => setSource(undefined)} />
      ) : (
        <Start onSource={setSource} />
      )}
    </>
  );
}
