import type { JSX } from 'preact';
import { useEffect, useMemo, useReducer, useState } from 'preact/hooks';
import { Api } from './service/api.js';
import { KeyForm } from './start/key-form.js';
import { KeptPlans } from './start/kept-plans.js';
import { Start } from './start/start.js';
import { Footer } from './start/footer.js';
import { Storage } from './start/storage.js';
import { History, holdsPlan, planInFile, planInFragment } from './state/index.js';
import { Workspace } from './workspace/workspace.js';

const history = new History();
const storage = new Storage(history);

export function App(): JSX.Element {
  const [, redraw] = useReducer((count: number) => count + 1, 0);
  const [isRestored, setIsRestored] = useState(false);
  const [notice, setNotice] = useState('');
  const [storageNotice, setStorageNotice] = useState('');
  const [forgotten, countForgetting] = useReducer((count: number) => count + 1, 0);
  const [key, setKey] = useState({ text: '' });
  const [wantsKey, setWantsKey] = useState(false);
  const api = useMemo(() => new Api(key.text, () => setWantsKey(true)), [key]);
  const complain = ({ message }: Error): void => setNotice(message);

  const openFile = (file: File): void => void planInFile(file).then((plan) => history.open(plan), complain);
  const openLink = async (): Promise<void> => {
    const { hash, pathname } = location;
    if (!holdsPlan(hash)) return;
    // A reload must not bring back the link's plan in place of later work.
    window.history.replaceState(null, '', pathname);
    history.open(await planInFragment(hash));
    if (history.replaced) setNotice('The shared plan is open. “Undo” brings back the one that you had.');
  };
  const onChange = (isStep: boolean): void => {
    redraw(undefined);
    if (isStep) setNotice('');
    storage.save().then(
      () => setStorageNotice(''),
      ({ message }: Error) => setStorageNotice(message),
    );
  };
  const begin = async (): Promise<void> => {
    await storage.restore().catch(complain);
    history.subscribe(onChange);
    addEventListener('hashchange', () => void openLink().catch(complain));
    document.addEventListener('visibilitychange', () => void (document.hidden || storage.refresh().catch(() => {})));
    await openLink().catch(complain);
    setIsRestored(true);
  };
  useEffect(() => void begin(), []);

  const takeKey = (text: string): void => {
    setKey({ text });
    setWantsKey(false);
  };
  const forget = (): void => {
    setKey({ text: '' });
    storage
      .forget()
      .then(() => (countForgetting(undefined), setNotice('This browser has forgotten your plans.')), complain);
  };
  if (!isRestored) return <></>;
  return (
    <>
      {wantsKey && <KeyForm wasWrong={key.text !== ''} onKey={takeKey} />}
      <div class="notices" role="alert">
        {storageNotice && <p class="card caution">{storageNotice}</p>}
        {notice && (
          <p class="card caution line spread">
            {notice} <button onClick={() => setNotice('')}>Close</button>
          </p>
        )}
      </div>
      {history.plan ? (
        <Workspace key={history.opening} api={api} history={history} onFile={openFile} notify={setNotice} />
      ) : (
        <Start history={history} onFile={openFile}>
          <KeptPlans
            key={forgotten}
            storage={storage}
            onKept={(kept) => void storage.planOf(kept).then((plan) => history.open(plan), complain)}
          />
        </Start>
      )}
      <Footer onForget={forget} />
    </>
  );
}
