import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { SceneInput, SceneView } from '../../api/scenes.ts';
import { href, navigate } from '../browser/router.ts';
import { Button } from '../components/button.tsx';
import { useLeaveGuard } from '../components/confirm.tsx';
import { TextField } from '../components/field.tsx';
import { Form } from '../components/form.tsx';
import { ColourPicker, Emblem, IconPicker } from '../components/look-pickers.tsx';
import { Card, Page } from '../components/page.tsx';
import { toast } from '../components/toast.tsx';
import { api, url } from '../gateway/api.ts';
import { scenes } from '../gateway/house.ts';
import { common } from '../language/common.ts';
import { PanelBinding } from './panel-binding.tsx';
import { SceneActions } from './scene-actions.tsx';
import { text } from './text.ts';

const NEW_SCENE: SceneInput = {
  name: '',
  description: '',
  icon: 'sparkles',
  color: '#3B82F6',
  actions: [],
  knx_bind_address: '',
  knx_bind_dpt: '',
  knx_scene_id: null,
  enabled: true,
};

export function SceneEditor({ scene }: { scene?: SceneView }): VNode {
  // Only what was touched is saved, so an edit made elsewhere meanwhile survives.
  const [changes, setChanges] = useState<Partial<SceneInput>>({});
  const draft = { ...(scene ?? NEW_SCENE), ...changes };
  const change = (more: Partial<SceneInput>): void => setChanges((earlier) => ({ ...earlier, ...more }));
  useLeaveGuard(Object.keys(changes).length > 0);

  async function save(): Promise<void> {
    await (scene ? api.put(url`/scenes/${scene.uuid}`, changes) : api.post('/scenes', draft));
    await scenes.reload();
    toast(common.saved);
    navigate(href('scenes'));
  }

  return (
    <Page title={scene?.name ?? text.add} back={href('scenes')} layout="narrow">
      <Form pinned onSubmit={save} actions={<Button href={href('scenes')}>{common.cancel}</Button>}>
        <Card>
          <div class="scene-name">
            <Emblem icon={draft.icon} colour={draft.color} />
            <div class="columns grow">
              <TextField label={common.name} required value={draft.name} onChange={(name) => change({ name })} />
              <TextField
                label={common.description}
                value={draft.description}
                onChange={(description) => change({ description })}
              />
            </div>
          </div>
          <details>
            <summary>{text.look}</summary>
            <div class="stack">
              <IconPicker value={draft.icon} onChange={(icon) => change({ icon })} />
              <ColourPicker value={draft.color} onChange={(color) => change({ color })} />
            </div>
          </details>
        </Card>
        <SceneActions
          actions={draft.actions}
          ownDevice={scene?.device_uuid}
          onChange={(actions) => change({ actions })}
        />
        <PanelBinding uuid={scene?.uuid} binding={draft} onChange={change} />
      </Form>
    </Page>
  );
}
