import { Workflow } from 'lucide';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { navigate, route } from '../browser/router.ts';
import '../browser/theme.ts';
import { Confirmation } from '../components/confirm.tsx';
import { Icon } from '../components/icon.tsx';
import { Toasts } from '../components/toast.tsx';
import { api } from '../gateway/api.ts';
import { stayConnected } from '../gateway/connection.ts';
import { sessionToken } from '../gateway/session.ts';
import { loadStylesheet, onDemand } from './on-demand.tsx';
import { text } from './text.ts';

declare const WORKFLOWS_STYLESHEET: string;

const Workflows = onDemand<{ path: string[] }>(async () => {
  const [view] = await Promise.all([import('../workflows/index.tsx'), loadStylesheet(WORKFLOWS_STYLESHEET)]);
  return view.WorkflowsView;
});

export function App(): VNode {
  const token = sessionToken.value;
  const { path, query } = route.value;
  useEffect(() => (token ? stayConnected() : undefined), [token]);
  useEffect(() => {
    if (!query.has('code')) return;
    void api.post<{ token: string }>('/auth/sign-in', { code: query.get('code') }).then((session) => {
      sessionToken.value = session.token;
      navigate('#/workflows');
    });
  }, []);
  return (
    <div class="shell">
      <header class="top-bar" />
      <nav class="sections" aria-label={text.sections}>
        <a href="#/workflows" aria-current="page">
          <Icon icon={Workflow} />
          {text.workflows}
        </a>
      </nav>
      <main>{token && path[0] === 'workflows' && <Workflows path={path.slice(1)} />}</main>
      <Confirmation />
      <Toasts />
    </div>
  );
}
