/**
 * Group address → whoever cares about it, in two array reads. Lists are replaced, never changed,
 * so one can be walked while its members come and go.
 */
export class DispatchTable<Entry> {
  private readonly slots = new Uint16Array(0x10000);
  /** Slot 0 is the shared empty list. */
  private readonly lists: (readonly Entry[])[] = [[]];

  at(address: number): readonly Entry[] {
    return this.lists[this.slots[address]!]!;
  }

  add(address: number, entry: Entry): void {
    if (address === 0) throw new RangeError('0/0/0 is the broadcast address');
    const slot = this.slots[address]!;
    if (slot === 0) this.slots[address] = this.lists.push([entry]) - 1;
    else this.lists[slot] = this.lists[slot]!.concat([entry]);
  }

  remove(address: number, entry: Entry): void {
    const slot = this.slots[address]!;
    if (slot !== 0) this.lists[slot] = this.lists[slot]!.filter((other) => other !== entry);
  }
}
