import { computed } from '@preact/signals';
import { DoorOpen, FileUp, Lightbulb, Plus, SearchX } from 'lucide';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { DeviceView } from '../../api/devices.ts';
import { href, navigate } from '../browser/router.ts';
import { Button } from '../components/button.tsx';
import { SearchField } from '../components/field.tsx';
import { Icon } from '../components/icon.tsx';
import { groupedBy, LongList } from '../components/long-list.tsx';
import { Emblem } from '../components/look-pickers.tsx';
import { Menu } from '../components/menu.tsx';
import { Page } from '../components/page.tsx';
import { Empty, Loaded } from '../components/states.tsx';
import { DeviceDialog } from '../devices/device-dialog.tsx';
import { RoomDialog } from '../devices/room-dialog.tsx';
import { devices, findDevice, roomOf, rooms, scenes, wiredDevices } from '../gateway/house.ts';
import { common } from '../language/common.ts';
import { matcher } from '../language/search.ts';
import { runScene } from './commands.ts';
import { DeviceDetails } from './device-details.tsx';
import { quickControl } from './device-tile.tsx';
import { RoomSection } from './room-section.tsx';
import { text } from './text.ts';

/** Room by room. Within one, tall tiles go first so that the short ones pack beside them. */
const arranged = computed(() => {
  const places = new Map(rooms.data?.map((room, place) => [room.id, place]));
  const rank = (device: DeviceView): number =>
    2 * (places.get(device.room_id ?? '') ?? places.size) + (quickControl(device) ? 0 : 1);
  return wiredDevices.value
    .map((device) => ({ device, rank: rank(device) }))
    .sort((first, second) => first.rank - second.rank)
    .map(({ device }) => device);
});

function SceneButtons(): VNode | null {
  const enabled = scenes.data?.filter((scene) => scene.enabled) ?? [];
  if (enabled.length === 0) return null;
  return (
    <section class="scene-buttons" aria-label={text.scenes}>
      {enabled.map((scene) => (
        <Button key={scene.uuid} onClick={() => runScene(scene)}>
          <span class="scene-face">
            <Emblem icon={scene.icon} colour={scene.color} />
            <span class="truncate">{scene.name}</span>
          </span>
        </Button>
      ))}
    </section>
  );
}

function RoomLinks({ currentId }: { currentId: string | undefined }): VNode | null {
  if (!rooms.data?.length) return null;
  return (
    <nav class="chips" aria-label={text.rooms}>
      <a href={href('home')} aria-current={currentId === undefined ? 'page' : undefined}>
        {text.allRooms}
      </a>
      {rooms.data.map(({ id, name }) => (
        <a key={id} class="truncate" href={href('home', id)} aria-current={id === currentId ? 'page' : undefined}>
          {name}
        </a>
      ))}
    </nav>
  );
}

function Rooms({ shown, onOpen }: { shown: readonly DeviceView[]; onOpen: (uuid: string) => void }): VNode {
  return (
    <>
      {groupedBy(shown, roomOf).map(([room, members]) => (
        <RoomSection key={room?.id ?? ''} room={room} members={members} onOpen={onOpen} />
      ))}
    </>
  );
}

export function HomeView({ path }: { path: string[] }): VNode {
  const [query, setQuery] = useState('');
  const [openUuid, setOpenUuid] = useState('');
  const [editing, setEditing] = useState<'device' | 'room'>();
  const opened = findDevice(openUuid);
  const room = rooms.data?.find(({ id }) => id === path[0]);
  const matches = matcher(query);
  const found = arranged.value.filter(
    (device) => (!room || device.room_id === room.id) && matches(device.name, roomOf(device)?.name),
  );
  const additions = [
    { label: text.addDevice, icon: Lightbulb, onSelect: () => setEditing('device') },
    { label: text.addRoom, icon: DoorOpen, onSelect: () => setEditing('room') },
    { label: text.importEts, icon: FileUp, onSelect: () => navigate(href('settings', 'ets')) },
  ];
  const actions = (
    <>
      <SearchField label={text.search} value={query} onChange={setQuery} />
      <Menu label={common.add} class="button plain icon-only" items={additions}>
        <Icon icon={Plus} />
      </Menu>
    </>
  );
  const nothing = query ? (
    <Empty icon={SearchX} title={text.nothingFound} advice={text.nothingFoundAdvice} />
  ) : (
    <Empty icon={Lightbulb} title={text.empty} advice={room ? text.emptyRoom : text.emptyAdvice}>
      <Button kind="primary" icon={FileUp} href={href('settings', 'ets')}>
        {text.importEts}
      </Button>
      <Button icon={Plus} onClick={() => setEditing('device')}>
        {text.addDevice}
      </Button>
    </Empty>
  );
  return (
    <Page title={text.title} actions={actions}>
      <SceneButtons />
      <RoomLinks currentId={room?.id} />
      <Loaded resource={devices}>
        {() => (
          <Loaded resource={rooms}>
            {() =>
              found.length === 0 ? (
                nothing
              ) : (
                <LongList filter={`${room?.id} ${query}`} items={found}>
                  {(shown) => <Rooms shown={shown} onOpen={setOpenUuid} />}
                </LongList>
              )
            }
          </Loaded>
        )}
      </Loaded>
      {opened && <DeviceDetails device={opened} onEdit={() => setEditing('device')} onClose={() => setOpenUuid('')} />}
      {editing === 'device' && <DeviceDialog device={opened} roomId={room?.id} onClose={() => setEditing(undefined)} />}
      {editing === 'room' && <RoomDialog onClose={() => setEditing(undefined)} />}
    </Page>
  );
}
