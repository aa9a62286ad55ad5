import { GCProfiler, getHeapStatistics } from 'node:v8';

async function bytesDuring(work: () => unknown): Promise<number> {
  const profiler = new GCProfiler();
  profiler.start();
  const before = getHeapStatistics().used_heap_size;
  await work();
  const growth = getHeapStatistics().used_heap_size - before;
  const freed = profiler
    .stop()
    .statistics.map(
      ({ beforeGC, afterGC }) => beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize,
    );
  return freed.reduce((sum, bytes) => sum + bytes, growth);
}

/** Bytes taken from the JavaScript heap: its growth, plus what collections freed meanwhile, less the meter's own. */
export async function allocatedBy(work: () => unknown): Promise<number> {
  const own: number[] = [];
  for (let round = 0; round < 5; round++) own.push(await bytesDuring(() => {}));
  return Math.max((await bytesDuring(work)) - Math.min(...own), 0);
}
