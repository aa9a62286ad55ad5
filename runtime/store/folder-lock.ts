import { chmodSync, closeSync, existsSync, fstatSync, openSync, rmSync } from 'node:fs';
import { connect, createServer, type Server, type Socket } from 'node:net';
import { join } from 'node:path';
import { errorCode } from './disk-errors.ts';
import { giveToFolderOwner } from './private-files.ts';

/**
 * Listening sockets are the lock, because the kernel ends them with the process: nothing goes stale.
 * An abstract one is taken atomically and needs no disk. One in the folder is also seen from other
 * containers, and is how commands reach the running gateway.
 */

const SOCKET_NAME = 'gateway.sock';
const MOST_CALLERS = 4;

export interface FolderLock {
  /** Takes the connections of commands. Until it is set they are hung up on. */
  onCaller: (socket: Socket) => void;
  release(): Promise<void>;
}

/** A socket's path may have about 100 bytes, which a folder's own path can exceed. */
function socketPath(folder: string, descriptor: number): string {
  const shortcut = `/proc/self/fd/${descriptor}`;
  return join(existsSync(shortcut) ? shortcut : folder, SOCKET_NAME);
}

function listen(path: string, onCaller: (socket: Socket) => void): Promise<Server> {
  const server = createServer({ allowHalfOpen: true }, (socket) => onCaller(socket.on('error', () => {})));
  server.maxConnections = MOST_CALLERS;
  return new Promise((resolve, reject) => server.on('error', reject).listen(path, () => resolve(server.unref())));
}

/** Undefined if no gateway listens in the folder. */
export function callLockHolder(folder: string): Promise<Socket | undefined> {
  if (!existsSync(join(folder, SOCKET_NAME))) return Promise.resolve(undefined);
  const descriptor = openSync(folder, 'r');
  return new Promise<Socket | undefined>((resolve) => {
    const socket: Socket = connect(socketPath(folder, descriptor), () => resolve(socket));
    socket.on('error', () => resolve(undefined));
  }).finally(() => closeSync(descriptor));
}

/** Undefined if another process holds it. */
export async function lockFolder(folder: string): Promise<FolderLock | undefined> {
  // Held open, so that the inode in the abstract name is not given to another folder.
  const descriptor = openSync(folder, 'r');
  const servers: Server[] = [];
  const hangUp = (socket: Socket): void => void socket.destroy();
  const lock: FolderLock = {
    onCaller: hangUp,
    async release(): Promise<void> {
      for (const server of servers) server.close();
      closeSync(descriptor);
    },
  };
  try {
    const { dev, ino } = fstatSync(descriptor, { bigint: true });
    if (process.platform === 'linux') servers.push(await listen(`\0ycznwl/${dev}/${ino}`, hangUp));
    const holder = await callLockHolder(folder);
    if (holder === undefined) {
      const path = socketPath(folder, descriptor);
      rmSync(path, { force: true });
      servers.push(await listen(path, (socket) => lock.onCaller(socket)));
      chmodSync(path, 0o600);
      giveToFolderOwner(path);
      return lock;
    }
    holder.destroy();
  } catch (error) {
    // A full or read-only disk has no place for the second socket, and the first is lock enough.
    if (errorCode(error) !== 'EADDRINUSE') return lock;
  }
  await lock.release();
  return undefined;
}
