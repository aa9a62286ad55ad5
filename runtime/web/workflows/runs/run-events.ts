import { useEffect, useRef } from 'preact/hooks';
import type { EventData } from '../../../api/system.ts';
import { useEvent } from '../../gateway/events.ts';

const PAUSE_MS = 500;

/** Reloads after the runs that matter. A workflow may run many times a second, so a burst makes one request. */
export function useReloadOnRuns(reload: () => unknown, matters: (run: EventData['run']) => boolean): void {
  const timer = useRef<ReturnType<typeof setTimeout> | undefined>(undefined);
  const latest = useRef(reload);
  latest.current = reload;
  useEvent('run', (run) => {
    if (!matters(run)) return;
    timer.current ??= setTimeout(() => {
      timer.current = undefined;
      latest.current();
    }, PAUSE_MS);
  });
  useEffect(() => () => clearTimeout(timer.current), []);
}
