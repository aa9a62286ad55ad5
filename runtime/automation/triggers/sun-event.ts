import { nextSunTime, placeOf, SUN_EVENTS } from '../../time/sun.ts';
import { MINUTE_MS } from '../../time/zone.ts';
import { defineTrigger } from '../language/definition.ts';
import { optional } from '../language/field.ts';
import { checkLocation } from '../language/house-fields.ts';
import { choice, integer } from '../language/plain-fields.ts';

export const sunEvent = defineTrigger({
  type: 'sun_event',
  label: 'Sunrise or sunset',
  description: "Fires at sunrise or sunset at the gateway's location",
  fields: {
    sun_event: choice('Event', SUN_EVENTS),
    sun_offset_min: optional(integer('Offset', -720, 720, { unit: 'min', help: 'Negative is earlier' }), 0),
  },
  dataPaths: ['new_value', 'source'],

  check: (_config, inspection) => checkLocation('sun_event', inspection),

  arm({ sun_event, sun_offset_min }, inlet, { settings }) {
    const next = (after: number): number | undefined => {
      const place = placeOf(settings.location());
      return place && nextSunTime(sun_event, sun_offset_min * MINUTE_MS, after, place);
    };
    return inlet.schedule({ isFixedTime: true, next }, { new_value: sun_event, source: 'system' });
  },

  sample: ({ sun_event }) => ({ new_value: sun_event, source: 'system' }),
});
