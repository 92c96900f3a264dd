import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

export function Footer({ onForget }: { onForget: () => void }): JSX.Element {
  const [isAsking, setIsAsking] = useState(false);
  return (
    <footer class="line">
      <small role="status">{isAsking ? 'This cannot be undone.' : 'Your work is kept in this browser.'}</small>
      <button onClick={() => setIsAsking(!isAsking)}>{isAsking ? 'Keep it' : 'Forget everything'}</button>
      {isAsking && <button onClick={() => (setIsAsking(false), onForget())}>Yes, forget it all</button>}
    </footer>
  );
}
