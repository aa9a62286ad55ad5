import { useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import type { DeviceView, RoomView } from '../../api/devices.ts';
import { Icon } from '../components/icon.tsx';
import { namedIcon } from '../components/named-icons.ts';
import { roomIconName } from '../components/room-icon.ts';
import { devices, statusOf } from '../gateway/house.ts';
import { isActive } from './device-look.ts';
import { DeviceTile } from './device-tile.tsx';
import { text } from './text.ts';

function LightsOn({ roomId }: { roomId: string | null }): VNode {
  const amount = useComputed(
    () =>
      (devices.data ?? []).filter(
        (device) => device.room_id === roomId && device.type === 'light' && isActive(device, statusOf(device)),
      ).length,
  ).value;
  return <span class="muted">{amount > 0 && text.lightsOn(amount)}</span>;
}

interface RoomSectionProps {
  room: RoomView | undefined;
  members: readonly DeviceView[];
  onOpen: (uuid: string) => void;
}

export function RoomSection({ room, members, onOpen }: RoomSectionProps): VNode {
  const name = room?.name ?? text.noRoom;
  return (
    <section class="room" aria-label={name}>
      <header>
        <Icon icon={namedIcon(room ? roomIconName(room) : 'home')} size={18} />
        <h2 class="truncate">{name}</h2>
        <LightsOn roomId={room?.id ?? null} />
      </header>
      <ul class="tiles">
        {members.map((device) => (
          <DeviceTile key={device.uuid} device={device} onOpen={onOpen} />
        ))}
      </ul>
    </section>
  );
}
