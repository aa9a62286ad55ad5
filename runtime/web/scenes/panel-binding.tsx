import { Radio, Unlink } from 'lucide';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { SceneInput } from '../../api/scenes.ts';
import type { TelegramView } from '../../api/system.ts';
import { Button } from '../components/button.tsx';
import { Icon } from '../components/icon.tsx';
import { SceneNumberField } from '../components/knx-fields.tsx';
import { Card } from '../components/page.tsx';
import { AddressPicker } from '../components/pickers.tsx';
import { Notice } from '../components/states.tsx';
import { normalizeAddress } from '../gateway/addresses.ts';
import { scenes } from '../gateway/house.ts';
import { useTelegrams } from '../gateway/telegrams.ts';
import { common } from '../language/common.ts';
import { recalledScene } from './recalled-scene.ts';
import { text } from './text.ts';

type Binding = Pick<SceneInput, 'knx_bind_address' | 'knx_bind_dpt' | 'knx_scene_id'>;

function Listening({
  onHeard,
  onCancel,
}: {
  onHeard: (telegram: TelegramView, number: number) => void;
  onCancel: () => void;
}): VNode {
  const [isReady, setReady] = useState(false);
  const [ignored, setIgnored] = useState('');
  useTelegrams({
    opened: () => setReady(true),
    received(telegram): void {
      const number = recalledScene(telegram);
      if (number !== undefined) onHeard(telegram, number);
      else if (telegram.service === 'write' && !telegram.outgoing) setIgnored(telegram.address);
    },
  });
  return (
    <div class="listening" role="status">
      <span class="emblem">
        <Icon icon={Radio} />
      </span>
      <div class="grow">
        <h3>{isReady ? text.pressNow : common.loading}</h3>
        <p class="muted">{ignored ? text.ignored(ignored) : text.pressAdvice}</p>
      </div>
      <Button onClick={onCancel}>{common.cancel}</Button>
    </div>
  );
}

export function PanelBinding({
  uuid,
  binding,
  onChange,
}: {
  uuid?: string;
  binding: Binding;
  onChange: (change: Partial<Binding>) => void;
}): VNode {
  const [isListening, setListening] = useState(false);
  const [heard, setHeard] = useState('');
  const { knx_bind_address: address, knx_scene_id: number } = binding;
  const rival = scenes.data?.find(
    (scene) =>
      scene.uuid !== uuid &&
      number !== null &&
      scene.knx_scene_id === number &&
      normalizeAddress(scene.knx_bind_address) === normalizeAddress(address),
  );

  function bind(knx_bind_address: string, knx_scene_id: number | null): void {
    setHeard('');
    onChange({
      knx_bind_address,
      knx_scene_id,
      knx_bind_dpt: knx_bind_address ? binding.knx_bind_dpt || '18.001' : '',
    });
  }

  function learn(telegram: TelegramView, recalled: number): void {
    setListening(false);
    bind(telegram.address, recalled);
    setHeard(text.learned(telegram.address, recalled + 1, telegram.source));
  }

  return (
    <Card
      title={text.panel}
      description={text.panelAdvice}
      actions={
        !isListening && (
          <Button icon={Radio} onClick={() => setListening(true)}>
            {text.learn}
          </Button>
        )
      }
    >
      {isListening && <Listening onHeard={learn} onCancel={() => setListening(false)} />}
      {heard && !isListening && <Notice tone="success">{heard}</Notice>}
      <div class="columns">
        <AddressPicker
          label={text.address}
          dpt="18.001"
          required={number !== null}
          value={address}
          onChange={(chosen) => bind(chosen, number)}
        />
        <SceneNumberField required={address !== ''} value={number} onChange={(chosen) => bind(address, chosen)} />
      </div>
      {rival && <Notice tone="warning">{text.shared(rival.name)}</Notice>}
      {(address || number !== null) && (
        <div>
          <Button kind="quiet" icon={Unlink} onClick={() => bind('', null)}>
            {common.remove}
          </Button>
        </div>
      )}
    </Card>
  );
}
