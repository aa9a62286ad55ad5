import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Gateway } from '../gateway.ts';
import { giveToFolderOwner } from '../store/private-files.ts';

/** How a command on this machine reaches the gateway. The token only reads, and ends with the process. */
export interface RunningGateway {
  readonly url: string;
  readonly token: string;
  readonly pid: number;
  readonly mdns: Gateway['mdns'];
}

const fileIn = (folder: string): string => join(folder, 'running.json');

/** Returns the way to take the note back. A disk that refuses it costs only `monitor` and `doctor` their shortcut. */
export function noteRunningGateway(folder: string, running: RunningGateway): () => void {
  const attempt = (work: () => void): void => {
    try {
      work();
    } catch {
      // The store reports the disk's trouble in its own words.
    }
  };
  attempt(() => {
    writeFileSync(fileIn(folder), JSON.stringify(running), { mode: 0o600 });
    giveToFolderOwner(fileIn(folder));
  });
  return () => attempt(() => rmSync(fileIn(folder)));
}

/** Undefined if no gateway runs on that data directory, or this user may not read it. */
export function findRunningGateway(folder: string): RunningGateway | undefined {
  try {
    const running = JSON.parse(readFileSync(fileIn(folder), 'utf8')) as RunningGateway;
    process.kill(running.pid, 0);
    return running;
  } catch {
    return undefined;
  }
}
