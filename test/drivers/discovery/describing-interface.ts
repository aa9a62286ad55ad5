import type { TestContext } from 'node:test';
import { FakeInterface, knxnetPacket } from '../../support/fake-interface.ts';

const block = (type: number, data: Iterable<number>) => [[...data].length + 2, type, ...data];

export function deviceBlock(name: string) {
  const paddedName = Buffer.concat([Buffer.from(name, 'latin1')], 30);
  return block(1, [2, 0, 0x11, 0x00, ...Buffer.alloc(8), 224, 0, 23, 12, ...Buffer.alloc(6), ...paddedName]);
}

export const servicesBlock = (...idsAndVersions: number[]) => block(2, idsAndVersions);
export const securedBlock = (...idsAndVersions: number[]) => block(6, idsAndVersions);
export const tunnelsBlock = (...states: number[]) =>
  block(7, [0, 248, ...states.flatMap((state, index) => [0x11, 250 + index, 0, state])]);

export const extendedResponse = (blocks: number[]) => knxnetPacket(0x020c, [8, 1, 0, 0, 0, 0, 0, 0, ...blocks]);

/** An interface on loopback. It answers the extended search only if it has something more to say there. */
export async function describingInterface(t: TestContext, name: string, services: number[], more: number[] = []) {
  const bus = await FakeInterface.start();
  t.after(() => bus.close());
  const blocks = [...deviceBlock(name), ...services];
  bus.answers.set(0x0203, knxnetPacket(0x0204, blocks));
  if (more.length > 0) bus.answers.set(0x020b, extendedResponse([...blocks, ...more]));
  return bus;
}
