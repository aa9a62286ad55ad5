import type { VNode } from 'preact';
import type { SettingsView } from '../../api/system.ts';
import { SelectField, TextField } from '../components/field.tsx';
import { Form, type FormProps } from '../components/form.tsx';
import { Card } from '../components/page.tsx';
import { Facts } from '../components/states.tsx';
import { toast } from '../components/toast.tsx';
import { systemStatus } from '../gateway/connection.ts';
import type { Resource } from '../gateway/resource.ts';
import { common } from '../language/common.ts';
import { formatDateTime } from '../language/formats.ts';
import { BusState } from '../shell/top-bar.tsx';
import { BusChoices } from './bus-choices.tsx';
import { text } from './bus-text.ts';
import { useSettingsDraft } from './settings-draft.ts';

/** A serial port's options are the query of its URL. */
function SerialOptions({ url, onChange }: { url: string; onChange: (url: string) => void }): VNode {
  const [place = '', query] = url.split('?');
  const options = new URLSearchParams(query);

  function field(name: string, label: string, choices: [value: string, label: string][]): VNode {
    function choose(value: string): void {
      if (value) options.set(name, value);
      else options.delete(name);
      onChange([place, options.toString()].filter(Boolean).join('?'));
    }
    return (
      <SelectField
        label={label}
        options={choices.map(([value, label]) => ({ value, label }))}
        value={options.get(name) ?? ''}
        onChange={choose}
      />
    );
  }

  return (
    <div class="columns">
      {field('chip', text.chip, [
        ['', 'TP-UART'],
        ['tpuart2', 'TP-UART 2'],
        ['ncn5120', 'NCN5120'],
      ])}
      {field('baud', text.baud, [
        ['', text.usual],
        ['19200', '19200'],
        ['38400', '38400'],
      ])}
      {field('parity', text.parity, [
        ['', text.usual],
        ['even', text.even],
        ['none', text.none],
      ])}
    </div>
  );
}

interface BusFormProps extends Pick<FormProps, 'actions' | 'children'> {
  settings: Resource<SettingsView>;
  onSaved: () => void;
}

export function BusForm({ settings, onSaved, actions, children }: BusFormProps): VNode {
  const draft = useSettingsDraft(settings);
  const bus = draft.text('bus', text.urlHint);

  async function connect(): Promise<void> {
    const typed = bus.value.trim();
    await draft.save({
      bus: typed.includes('://') ? typed : `${typed.startsWith('/') ? 'tpuart' : 'tunnel'}://${typed}`,
    });
    onSaved();
  }

  return (
    <Form submitLabel={text.connect} submitDisabled={bus.disabled} onSubmit={connect} actions={actions}>
      {!bus.disabled && <BusChoices url={bus.value} onChoose={bus.onChange} />}
      <TextField {...bus} code required label={text.url} placeholder="tunnel://192.168.1.20" />
      {!bus.disabled && bus.value.startsWith('tpuart:') && <SerialOptions url={bus.value} onChange={bus.onChange} />}
      {children}
    </Form>
  );
}

function Connection(): VNode {
  const bus = systemStatus.data?.bus;
  return (
    <Card title={text.connection} actions={<BusState />}>
      {bus && (
        <Facts
          facts={[
            [text.url, bus.url],
            [text.individualAddress, bus.individual_address],
            [text.lastTelegram, bus.last_telegram_at && formatDateTime(bus.last_telegram_at)],
            [text.problem, bus.url && bus.reason],
          ]}
        />
      )}
    </Card>
  );
}

export function BusSettings({ settings }: { settings: Resource<SettingsView> }): VNode {
  return (
    <>
      <Connection />
      <Card title={text.choose} description={text.chooseAdvice}>
        <BusForm settings={settings} onSaved={() => toast(common.saved)} />
      </Card>
    </>
  );
}
