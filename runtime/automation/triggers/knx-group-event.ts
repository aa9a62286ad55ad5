import { GROUP_READ, SERVICE_NAMES, type Telegram } from '../../bus/telegram.ts';
import { formatGroupAddress, formatIndividualAddress } from '../../knx/address.ts';
import type { Datapoint } from '../../knx/datapoint.ts';
import { compare, compareOperands, operands, satisfying, TRIGGER_COMPARISON } from '../language/comparison.ts';
import { defineTrigger, type Inlet } from '../language/definition.ts';
import { type Config, optional } from '../language/field.ts';
import { datapoint, groupAddress } from '../language/house-fields.ts';
import { choice, list } from '../language/plain-fields.ts';
import { numberIn } from '../language/values.ts';

const fields = {
  knx_addresses: list('Group addresses', groupAddress('Group address'), 256),
  knx_event_types: optional(
    list('Telegram kinds', choice('Kind', ['write', 'read', 'response']), 8, { help: 'None means all' }),
    [],
  ),
  knx_dpt: optional(datapoint('Datapoint type', { help: 'Without one, the value is the raw number' })),
  ...TRIGGER_COMPARISON,
};

/** Without a datapoint type, up to this many bytes are read as an unsigned number, and more as hex. */
const LONGEST_RAW_NUMBER = 4;

/** Matches the telegrams of one address where they lie in the driver's buffer. */
class AddressWatch {
  private readonly config: Config<typeof fields>;
  private readonly datapoint: Datapoint | undefined;
  private readonly inlet: Inlet;
  private readonly addressText: string;
  private readonly compared: number;
  /** The last value on the address; for text and records, a hash of it. */
  private last = Number.NaN;

  constructor(address: number, config: Config<typeof fields>, inlet: Inlet) {
    this.config = config;
    this.datapoint = config.knx_dpt;
    this.inlet = inlet;
    this.addressText = formatGroupAddress(address);
    this.compared = comparedNumber(config);
  }

  hear(telegram: Telegram): void {
    const { compare_op: operator, knx_event_types: kinds } = this.config;
    const kind = SERVICE_NAMES[telegram.service];
    const hasValue = telegram.service !== GROUP_READ;
    if (hasValue ? !this.readValue(telegram) : operator !== undefined) return;
    if (operator === 'changed') {
      if (operands[0] === this.last) return;
      this.last = operands[0]!;
    }
    if (telegram.outgoing || telegram.answersStartupRead || (kinds.length > 0 && !kinds.includes(kind))) return;
    if (operator !== undefined && operator !== 'changed') {
      operands[1] = this.compared;
      const holds = this.isNumeric(telegram)
        ? compareOperands(operator)
        : compare(this.decode(telegram), operator, this.config.compare_value);
      if (!holds) return;
    }
    if (!this.inlet.admits()) return;
    const data = {
      knx_address: this.addressText,
      knx_command: kind,
      knx_dpt: this.datapoint?.id ?? '',
      knx_value: hasValue ? (this.decode(telegram) ?? null) : null,
      knx_source: formatIndividualAddress(telegram.source),
    };
    this.inlet.fire(data, 0);
  }

  private isNumeric({ size }: Telegram): boolean {
    const { datapoint } = this;
    return datapoint ? datapoint.kind === 'boolean' || datapoint.kind === 'number' : size <= LONGEST_RAW_NUMBER;
  }

  /** Into `operands[0]`. False for a payload of the wrong length, and for the type's "invalid" code. */
  private readValue(telegram: Telegram): boolean {
    const { bytes, offset, size } = telegram;
    const { datapoint } = this;
    if (datapoint && size !== datapoint.size) return false;
    if (datapoint && this.isNumeric(telegram)) return datapoint.readNumber(bytes, offset, operands);
    operands[0] = size === 0 ? bytes[offset]! & 0x3f : 0;
    // The modulus is a prime above 2^32: short payloads come out as they are.
    for (let at = offset; at < offset + size; at++) operands[0] = (operands[0] * 256 + bytes[at]!) % 17_592_186_044_399;
    return true;
  }

  private decode({ bytes, offset, size }: Telegram): unknown {
    if (this.datapoint) return this.datapoint.decode(bytes, offset);
    if (size === 0) return bytes[offset]! & 0x3f;
    const payload = Buffer.from(bytes.subarray(offset, offset + size));
    return size <= LONGEST_RAW_NUMBER ? payload.readUIntBE(0, size) : payload.toString('hex');
  }
}

/** A word that the datapoint type knows, such as `on` or `down`, stands for its number. */
function comparedNumber({ knx_dpt: type, compare_value: value }: Config<typeof fields>): number {
  const plain = numberIn(value);
  if (!Number.isNaN(plain) || value === undefined || !type) return plain;
  try {
    const payload = type.encode(value);
    return numberIn(type.decode(typeof payload === 'number' ? Uint8Array.of(payload) : payload, 0));
  } catch {
    return Number.NaN;
  }
}

export const knxGroupEvent = defineTrigger({
  type: 'knx_group_event',
  label: 'KNX telegram',
  description: 'Fires on each matching telegram from another device',
  fields,
  dataPaths: ['knx_address', 'knx_command', 'knx_dpt', 'knx_value', 'knx_source'],

  check(config, inspection) {
    const { knx_dpt: type, compare_value: value } = config;
    const isNumeric = type?.kind === 'boolean' || type?.kind === 'number';
    if (isNumeric && value !== undefined && Number.isNaN(comparedNumber(config))) {
      inspection.invalid('compare_value', `a value of DPT ${type.id}`);
    }
  },

  arm(config, inlet, { bus }) {
    const stops = [...new Set(config.knx_addresses)].map((address) => {
      const watch = new AddressWatch(address, config, inlet);
      return bus.subscribe(address, watch.hear.bind(watch));
    });
    return () => {
      for (const stop of stops) stop();
    };
  },

  sample(config) {
    const { knx_addresses, knx_event_types, knx_dpt: type, compare_op, compare_value } = config;
    const isBoolean = type?.kind === 'boolean';
    const fitting = satisfying(compare_op, isBoolean && compare_value ? String(comparedNumber(config)) : compare_value);
    return {
      knx_address: formatGroupAddress(knx_addresses[0]!),
      knx_command: knx_event_types[0] ?? 'write',
      knx_dpt: type?.id ?? '',
      knx_value: isBoolean ? fitting !== 0 : (fitting ?? null),
      knx_source: '0.0.0',
    };
  },
});
