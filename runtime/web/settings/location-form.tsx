import { LocateFixed } from 'lucide';
import type { VNode } from 'preact';
import type { SettingsView } from '../../api/system.ts';
import { Button } from '../components/button.tsx';
import { NumberField } from '../components/field.tsx';
import { Form, type FormProps } from '../components/form.tsx';
import { TimeZonePicker } from '../components/pickers.tsx';
import type { Resource } from '../gateway/resource.ts';
import { readCoordinates } from './coordinates.ts';
import { useSettingsDraft } from './settings-draft.ts';
import { text } from './text.ts';

interface LocationFormProps extends Pick<FormProps, 'actions' | 'submitLabel' | 'children'> {
  settings: Resource<SettingsView>;
  /** Offered while no zone is chosen. */
  suggestedZone?: string;
  /** The zone that the gateway follows while none is chosen. */
  systemZone?: string;
  onSaved: () => void;
}

function currentPosition(): Promise<GeolocationPosition> {
  return new Promise((resolve, reject) =>
    navigator.geolocation.getCurrentPosition(resolve, () => reject(new Error(text.notLocated)), { timeout: 15_000 }),
  );
}

export function LocationForm({
  settings,
  suggestedZone,
  systemZone,
  onSaved,
  children,
  ...form
}: LocationFormProps): VNode {
  const isSuggesting = suggestedZone && settings.data!.values['location.timezone'] === null;
  const draft = useSettingsDraft(settings, isSuggesting ? { 'location.timezone': suggestedZone } : {});
  const latitude = draft.number('location.latitude');
  const longitude = draft.number('location.longitude');
  const isFixed = latitude.disabled || longitude.disabled;

  function setPosition(...position: [number, number]): void {
    latitude.onChange(Number(position[0].toFixed(4)));
    longitude.onChange(Number(position[1].toFixed(4)));
  }

  function paste(event: ClipboardEvent): void {
    const position = readCoordinates(event.clipboardData?.getData('text') ?? '');
    if (!position || isFixed) return;
    event.preventDefault();
    setPosition(...position);
  }

  return (
    <Form {...form} onSubmit={() => draft.save().then(onSaved)}>
      <TimeZonePicker {...draft.text('location.timezone')} placeholder={systemZone} />
      <div onPaste={paste}>
        <div class="columns">
          <NumberField {...latitude} label={text.latitude} min={-90} max={90} required={longitude.value !== null} />
          <NumberField {...longitude} label={text.longitude} min={-180} max={180} required={latitude.value !== null} />
        </div>
        <p class="field-note">{text.coordinatesHint}</p>
      </div>
      {isSecureContext && !isFixed && (
        <div>
          <Button
            icon={LocateFixed}
            onClick={() => currentPosition().then(({ coords }) => setPosition(coords.latitude, coords.longitude))}
          >
            {text.locate}
          </Button>
        </div>
      )}
      {children}
    </Form>
  );
}
