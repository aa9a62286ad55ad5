import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { Entrance, LinkSignIn } from '../access/entrance.tsx';
import { route } from '../browser/router.ts';
import { Confirmation } from '../components/confirm.tsx';
import { Toasts } from '../components/toast.tsx';
import { FirstRun } from '../first-run/first-run.tsx';
import { stayConnected } from '../gateway/connection.ts';
import { sessionToken } from '../gateway/session.ts';
import { Shell } from './shell.tsx';

function Screen(): VNode {
  const token = sessionToken.value;
  const { path, query } = route.value;
  useEffect(() => (token === null ? undefined : stayConnected()), [token]);
  if (path[0] === 'sign-in') return <LinkSignIn code={query.get('code')} />;
  if (token === null) return <Entrance />;
  return path[0] === 'first-run' ? <FirstRun step={path[1]} /> : <Shell />;
}

export function App(): VNode {
  return (
    <>
      <Screen />
      <Confirmation />
      <Toasts />
    </>
  );
}
