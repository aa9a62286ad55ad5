import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { openStore } from '../../runtime/store/open-store.ts';
import { eventually } from '../support/eventually.ts';
import { openAsCommand, storeOptions } from './opening.ts';

const options = { capacity: 5, tags: (entry: any) => [entry.tag, 'fixed'] };

test('a history reads like a capped list, wherever its entries happen to be', async () => {
  const step = fc.constantFrom('a', 'a', 'b\n"', 'flush', 'start a flush', 'reopen');
  const property = fc.asyncProperty(fc.array(step, { minLength: 10, maxLength: 30 }), async (steps) => {
    const where = storeOptions();
    let store = await openStore(where);
    const model: { id: number; tag: string }[] = [];
    for (const tag of steps) {
      if (tag === 'flush') await store.flush();
      else if (tag === 'start a flush') await Promise.race([store.flush(), where.clock.advance(0)]);
      else if (tag === 'reopen') store = await store.close().then(() => openStore(where));
      else model.unshift(store.history<any>('executions', options).append((id) => ({ id, tag })));
      const history = store.history('executions', options);
      const kept = model.slice(0, options.capacity);
      const tagged = kept.filter((entry) => entry.tag === 'b\n"');
      assert.equal(model[0]?.id ?? 0, model.length);
      assert.deepEqual(history.page({ limit: 3, offset: 1 }), { entries: kept.slice(1, 4), total: kept.length });
      assert.deepEqual(history.page({ tags: ['b\n"', undefined], limit: 9, offset: 0 }).entries, tagged);
      assert.equal(history.page({ tags: [undefined, 'a'], limit: 9, offset: 0 }).total, 0);
    }
    await store.close();
  });
  await fc.assert(property, { seed: 1, numRuns: 15 });
});

test('a burst of history is written without waiting for the interval', async (t) => {
  const { store } = await openAsCommand(t);
  const history = store.history('executions', { capacity: 1000, tags: () => [] });
  for (let count = 0; count < 300; count++) history.append((id) => ({ id, text: 'x'.repeat(1000) }));
  await eventually(() => store.counters.store_batches === 1, 'an early batch');
  assert.equal(history.page({ limit: 0, offset: 0 }).total, 300);
});
