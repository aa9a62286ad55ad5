import { Trash2 } from 'lucide';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { RoomView } from '../../api/devices.ts';
import { Button } from '../components/button.tsx';
import { confirmDelete } from '../components/confirm.tsx';
import { Dialog } from '../components/dialog.tsx';
import { TextField } from '../components/field.tsx';
import { IconPicker } from '../components/look-pickers.tsx';
import { roomIconName } from '../components/room-icon.ts';
import { api, url } from '../gateway/api.ts';
import { rooms } from '../gateway/house.ts';
import { common } from '../language/common.ts';
import { text } from './text.ts';

export function RoomDialog({ room, onClose }: { room?: RoomView; onClose: () => void }): VNode {
  const [name, setName] = useState(room?.name ?? '');
  const [icon, setIcon] = useState(room?.icon ?? '');

  async function finish(request: Promise<unknown>): Promise<void> {
    await request;
    await rooms.reload();
    onClose();
  }

  function save(): Promise<void> {
    return finish(room ? api.put(url`/rooms/${room.id}`, { name, icon }) : api.post('/rooms', { name, icon }));
  }

  async function remove(doomed: RoomView): Promise<void> {
    if (await confirmDelete(doomed.name, text.deleteRoom)) await finish(api.delete(url`/rooms/${doomed.id}`));
  }

  return (
    <Dialog
      title={room ? text.editRoom : text.addRoom}
      onSubmit={save}
      onClose={onClose}
      actions={
        room && (
          <Button kind="danger" icon={Trash2} onClick={() => remove(room)}>
            {common.delete}
          </Button>
        )
      }
    >
      <TextField label={common.name} required autofocus={!room} value={name} onChange={setName} />
      <IconPicker value={roomIconName({ name, icon })} onChange={setIcon} />
    </Dialog>
  );
}
