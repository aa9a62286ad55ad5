import type { DeviceInput } from './devices.ts';

/** GET /addresses gives `{ addresses, total }`. PUT /addresses takes `{ address, name?, dpt? }`; null undoes an edit. */
export interface AddressView {
  /** In the project's own style: `1/2/3`, `1/515` or `2563`. */
  address: string;
  name: string;
  /** `9.001`, `9` where only the family is known, or null. */
  dpt: string | null;
  /** The names of the enclosing group ranges, as `Lights / Status`. */
  range: string;
}

export interface ImportedAddress extends AddressView {
  /** Compared with what the last import brought. */
  change: 'new' | 'changed' | 'unchanged';
}

/** A device whose room goes by name, because that room may not exist yet. */
export interface DeviceDraft extends Omit<DeviceInput, 'room_id'> {
  room: string | null;
}

/** A device as the file describes it. POST /devices takes it as it is. */
export interface ProposedDevice extends DeviceDraft {
  /** Set when `room` exists already. */
  room_id: string | null;
  /** The evidence that grouped its addresses: an ETS function, an actuator's channel, or names and ranges. */
  source: 'function' | 'channel' | 'names';
  /** Why, in a sentence or two. */
  reason: string;
  /**
   * What applying does unless told otherwise. `update` and `keep` concern the device in `existing`;
   * `skip` is a proposal that was left out of an earlier import, or whose device has been deleted since.
   */
  action: 'create' | 'update' | 'keep' | 'skip';
  /** The device that it matches, under the name and in the room that it has now. */
  existing: { id: string; name: string; room: string | null } | null;
  /** What `update` would change, in words. */
  changes: string[];
}

export interface ImportOutcome {
  addresses_added: number;
  addresses_changed: number;
  addresses_removed: number;
  rooms_created: number;
  devices_created: number;
  devices_updated: number;
}

/**
 * POST /ets/import?dry_run=true with the file's bytes as the body. The project's password goes in `password` or in the
 * header X-Project-Password (percent-encoded if it is not ASCII). A 400 about it starts with "this project needs a
 * password" or "wrong password". The event topic `import` tells the progress.
 */
export interface ImportReply {
  /** Such as `ETS 6 project` or `CSV export (3/1, Windows-1252)`. */
  format: string;
  project_name: string | null;
  group_addresses: ImportedAddress[];
  /** The rooms of the proposed devices; `id` is null for those that would be created. */
  rooms: { name: string; id: string | null }[];
  devices: ProposedDevice[];
  /** Addresses that no proposal uses. */
  unassigned: { address: string; name: string; reason: string }[];
  /** In the catalogue but not in this file, with the names of the devices that use them. */
  missing_addresses: { address: string; name: string; used_by: string[] }[];
  warnings: string[];
  /** Null after a dry run. */
  applied: ImportOutcome | null;
}

/** A proposal exactly as the preview gave it, with the user's choices beside it so that later imports keep them. */
export interface ChosenDevice extends DeviceDraft {
  /** False leaves it out; true also brings back a `skip`. Absent does what `action` said. */
  include?: boolean;
  /** A `room` that does not exist is created. */
  edits?: Partial<DeviceDraft>;
}

/** POST /ets/apply (JSON, up to 16 MiB) stores a preview in one transaction, and gives an ImportOutcome. */
export interface ApplyRequest {
  group_addresses: AddressView[];
  devices: ChosenDevice[];
  /** Also forgets the `missing_addresses` that no device uses. */
  remove_missing?: boolean;
}
