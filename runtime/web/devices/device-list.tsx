import { Lightbulb, Plus } from 'lucide';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { DeviceView } from '../../api/devices.ts';
import { Button } from '../components/button.tsx';
import { SearchField } from '../components/field.tsx';
import { Icon } from '../components/icon.tsx';
import { LongList } from '../components/long-list.tsx';
import { Empty, Loaded } from '../components/states.tsx';
import { devices, roomOf, wiredDevices } from '../gateway/house.ts';
import { deviceIcon } from '../home/device-look.ts';
import { common } from '../language/common.ts';
import { matcher } from '../language/search.ts';
import { DeviceDialog } from './device-dialog.tsx';
import { addressesOf, kindLabel } from './kinds.ts';
import { text } from './text.ts';

function Row({ device, onEdit }: { device: DeviceView; onEdit: () => void }): VNode {
  return (
    <li>
      <span class="emblem">
        <Icon icon={deviceIcon(device)} />
      </span>
      <button type="button" class="list-link" onClick={onEdit}>
        <strong>{device.name}</strong>
        <span class="muted">
          {kindLabel(device.sub_type)} · {roomOf(device)?.name ?? text.noRoom}
        </span>
      </button>
      <code class="muted truncate list-aside">{addressesOf(device.config).join('  ')}</code>
    </li>
  );
}

export function DeviceList(): VNode {
  const [query, setQuery] = useState('');
  const [editing, setEditing] = useState<{ device?: DeviceView }>();
  const matches = matcher(query);
  const found = wiredDevices.value.filter((device) =>
    matches(device.name, roomOf(device)?.name, kindLabel(device.sub_type), ...addressesOf(device.config)),
  );
  const nothing = query ? (
    <p class="muted">{common.noMatches}</p>
  ) : (
    <Empty icon={Lightbulb} title={text.empty} advice={text.emptyAdvice} />
  );
  return (
    <>
      <div class="row">
        <SearchField label={text.search} value={query} onChange={setQuery} />
        <Button kind="primary" icon={Plus} onClick={() => setEditing({})}>
          {text.addDevice}
        </Button>
      </div>
      <Loaded resource={devices}>
        {() =>
          found.length === 0 ? (
            nothing
          ) : (
            <LongList filter={query} items={found}>
              {(shown) => (
                <ul class="card list">
                  {shown.map((device) => (
                    <Row key={device.uuid} device={device} onEdit={() => setEditing({ device })} />
                  ))}
                </ul>
              )}
            </LongList>
          )
        }
      </Loaded>
      {editing && <DeviceDialog device={editing.device} onClose={() => setEditing(undefined)} />}
    </>
  );
}
