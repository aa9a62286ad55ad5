import type { Socket } from 'node:net';

export const MOST_CONNECTIONS = 256;

/** Bounds open connections in such a way that stalled strangers cannot lock out a client with a token. */
export class Connections {
  readonly counters = { http_connections_dropped: 0 };

  /** Those with no authenticated request under way, the longest waiting first. */
  private readonly idle = new Set<Socket>();
  private readonly busy = new Set<Socket>();

  get count(): number {
    return this.idle.size + this.busy.size;
  }

  admit(socket: Socket): void {
    if (this.count >= MOST_CONNECTIONS) {
      const [evicted = socket] = this.idle;
      this.counters.http_connections_dropped++;
      this.idle.delete(evicted);
      evicted.destroy();
      if (evicted === socket) return;
    }
    this.idle.add(socket);
    socket.once('close', () => this.idle.delete(socket) || this.busy.delete(socket));
  }

  /** Shields a connection until the returned function is called. */
  hold(socket: Socket): () => void {
    // Under TLS a request sees a wrapper, and not the socket that was admitted.
    const admitted = (socket as { _parent?: Socket | null })._parent ?? socket;
    if (this.idle.delete(admitted)) this.busy.add(admitted);
    return () => {
      if (this.busy.delete(admitted)) this.idle.add(admitted);
    };
  }

  closeAll(): void {
    for (const socket of [...this.idle, ...this.busy]) socket.destroy();
  }
}
