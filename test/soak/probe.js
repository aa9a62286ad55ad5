// Loaded into the gateway under test, with --expose-gc. On SIGUSR2 it says what it holds once the garbage is gone.
process.on('SIGUSR2', () => {
  globalThis.gc();
  setImmediate(() => {
    globalThis.gc();
    const { rss, heapUsed, external } = process.memoryUsage();
    console.log(`probe ${JSON.stringify({ rss, held: heapUsed + external })}`);
  });
});
