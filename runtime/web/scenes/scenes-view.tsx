import { Plus, Sparkles } from 'lucide';
import type { VNode } from 'preact';
import { href } from '../browser/router.ts';
import { Button } from '../components/button.tsx';
import { Page, Tabs } from '../components/page.tsx';
import { Empty, Loaded } from '../components/states.tsx';
import { scenes } from '../gateway/house.ts';
import { common } from '../language/common.ts';
import { SceneEditor } from './scene-editor.tsx';
import { SceneList } from './scene-list.tsx';
import { SceneLog } from './scene-log.tsx';
import { text } from './text.ts';

function ExistingScene({ uuid }: { uuid: string }): VNode {
  return (
    <Loaded resource={scenes}>
      {(list) => {
        const scene = list.find((candidate) => candidate.uuid === uuid);
        if (scene) return <SceneEditor key={uuid} scene={scene} />;
        return (
          <Empty icon={Sparkles} title={text.missing}>
            <Button href={href('scenes')}>{common.back}</Button>
          </Empty>
        );
      }}
    </Loaded>
  );
}

export function ScenesView({ path: [page, sceneUuid = ''] }: { path: string[] }): VNode {
  if (page === 'new') return <SceneEditor />;
  if (page && page !== 'log') return <ExistingScene uuid={page} />;
  const tabs = [
    { label: text.title, href: href('scenes'), current: !page },
    { label: text.log, href: href('scenes', 'log'), current: page === 'log' },
  ];
  return (
    <Page
      title={text.title}
      layout="narrow"
      actions={
        <Button kind="primary" icon={Plus} href={href('scenes', 'new')}>
          {text.add}
        </Button>
      }
    >
      <Tabs label={text.title} tabs={tabs} />
      {page ? <SceneLog key={sceneUuid} sceneUuid={sceneUuid} /> : <SceneList />}
    </Page>
  );
}
