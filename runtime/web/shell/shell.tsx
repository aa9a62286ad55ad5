import { Activity, Compass, House, Settings, Sparkles, Workflow } from 'lucide';
import type { ComponentType, VNode } from 'preact';
import { useEffect, useErrorBoundary, useRef } from 'preact/hooks';
import { href, route } from '../browser/router.ts';
import { Button } from '../components/button.tsx';
import { Icon } from '../components/icon.tsx';
import { Empty, Failure } from '../components/states.tsx';
import { messageOf } from '../gateway/api.ts';
import { isStale } from '../gateway/connection.ts';
import { HomeView } from '../home/home-view.tsx';
import { MonitorView } from '../monitor/monitor-view.tsx';
import { ScenesView } from '../scenes/scenes-view.tsx';
import { SettingsView } from '../settings/settings-view.tsx';
import { Banners } from './banners.tsx';
import { NotificationsView } from './notifications.tsx';
import { loadStylesheet, onDemand } from './on-demand.tsx';
import { text } from './text.ts';
import { TopBar } from './top-bar.tsx';

/** Set by the build. */
declare const WORKFLOWS_STYLESHEET: string;

interface ViewProps {
  /** The segments after the section's own. */
  path: string[];
}

async function loadWorkflows(): Promise<ComponentType<ViewProps>> {
  const [code] = await Promise.all([import('../workflows/index.tsx'), loadStylesheet(WORKFLOWS_STYLESHEET)]);
  return code.WorkflowsView;
}

const VIEWS = new Map<string, ComponentType<ViewProps>>([
  ['home', HomeView],
  ['scenes', ScenesView],
  ['workflows', onDemand(loadWorkflows)],
  ['monitor', MonitorView],
  ['settings', SettingsView],
  ['notifications', NotificationsView],
]);

const SECTIONS = [
  ['home', House],
  ['scenes', Sparkles],
  ['workflows', Workflow],
  ['monitor', Activity],
  ['settings', Settings],
] as const;

function NotFound(): VNode {
  return (
    <Empty icon={Compass} title={text.notFound}>
      <Button href={href('home')}>{text.goHome}</Button>
    </Empty>
  );
}

function Section({ name, path }: ViewProps & { name: string }): VNode {
  const [error] = useErrorBoundary(reportError);
  const View = VIEWS.get(name) ?? NotFound;
  return error ? <Failure message={messageOf(error)} onRetry={() => location.reload()} /> : <View path={path} />;
}

export function Shell(): VNode {
  const [section = 'home', ...path] = route.value.path;
  const main = useRef<HTMLElement>(null);
  useEffect(() => {
    main.current!.scrollTop = 0;
    // The link that was followed may be gone, which would leave the keyboard at the top of the page.
    if (document.activeElement === document.body) main.current!.focus();
  }, [section, path[0]]);
  return (
    <div class="shell">
      <button type="button" class="button primary skip" onClick={() => main.current!.focus()}>
        {text.skip}
      </button>
      <TopBar />
      <nav class="sections" aria-label={text.sections}>
        {SECTIONS.map(([name, icon]) => (
          <a key={name} href={href(name)} title={text[name]} aria-current={name === section ? 'page' : undefined}>
            <Icon icon={icon} />
            {text[name]}
          </a>
        ))}
      </nav>
      <Banners />
      <main ref={main} tabIndex={-1} class={isStale.value ? 'stale' : ''}>
        <Section key={section} name={section} path={path} />
      </main>
    </div>
  );
}
