import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { SettingsView } from '../../api/system.ts';
import { TextField } from '../components/field.tsx';
import { Form } from '../components/form.tsx';
import { Card } from '../components/page.tsx';
import { Badge, Notice } from '../components/states.tsx';
import { SwitchField } from '../components/switch.tsx';
import { systemStatus } from '../gateway/connection.ts';
import type { Resource } from '../gateway/resource.ts';
import { useSettingsDraft } from './settings-draft.ts';
import { text } from './text.ts';

const TONES = { off: undefined, connecting: 'warning', connected: 'success', disconnected: 'error' } as const;
const WATCH_MS = 1500;

export function MqttSettings({ settings }: { settings: Resource<SettingsView> }): VNode {
  const draft = useSettingsDraft(settings);
  const broker = draft.text('mqtt.url', text.brokerHint);
  const discovery = draft.flag('mqtt.discovery');
  const { state = 'off', reason = '' } = systemStatus.data?.mqtt ?? {};
  useEffect(() => {
    // No event tells of the bridge, and whoever has just saved is waiting to see it connect.
    const timer = setInterval(systemStatus.reload, WATCH_MS);
    return () => clearInterval(timer);
  }, []);
  return (
    <Card
      title={text.mqtt}
      description={text.mqttAdvice}
      actions={<Badge tone={TONES[state]}>{text.mqttStates[state]}</Badge>}
    >
      {reason && state !== 'off' && <Notice tone="warning">{reason}</Notice>}
      <Form onSubmit={draft.saveAndSay}>
        <TextField {...broker} code label={text.broker} placeholder="mqtt://homeassistant.local" />
        <div class="columns">
          <TextField {...draft.text('mqtt.username')} label={text.username} />
          <TextField
            {...draft.text('mqtt.password')}
            label={text.password}
            type="password"
            autocomplete="new-password"
          />
        </div>
        {/^(mqtts|ssl|tls|wss):/.test(broker.value) && (
          <>
            <TextField {...draft.text('mqtt.ca_file')} code label={text.caFile} />
            <SwitchField {...draft.flag('mqtt.tls_skip_verify', text.skipVerifyHint)} label={text.skipVerify} />
          </>
        )}
        <div class="columns">
          <TextField {...draft.text('mqtt.prefix', text.prefixHint)} code label={text.prefix} />
          {discovery.value && <TextField {...draft.text('mqtt.discovery_prefix')} code label={text.discoveryPrefix} />}
        </div>
        <SwitchField {...discovery} label={text.discovery} />
        <SwitchField {...draft.flag('mqtt.control_locks', text.controlLocksHint)} label={text.controlLocks} />
      </Form>
    </Card>
  );
}
