import { saveBackup } from './backup-files.ts';
import { type Contents, type Migration, migrate, newestFormat } from './migrations.ts';
import { encodeContents } from './recovery.ts';
import { boundsOf, encodeRow, type RowWrite } from './row-format.ts';
import { type Rows, readMeta } from './rows.ts';
import { takeSnapshot } from './snapshot.ts';
import { TABLES } from './store.ts';

/** Backs the store up, then brings it to the newest format in one transaction. Returns the backup's path. */
export async function upgrade(
  rows: Rows,
  folder: string,
  migrations: readonly Migration[],
  now: number,
): Promise<string> {
  const before = await takeSnapshot(rows, TABLES);
  const format = newestFormat(migrations);
  const backup = await saveBackup(folder, `before-format-${format}`, before, now);
  const contents = JSON.parse(Buffer.concat(before.json).toString()) as Contents;
  const removals = TABLES.flatMap((table) =>
    Array.from(rows.range(...boundsOf(table)), ({ key }): RowWrite => ({ key, value: undefined })),
  );
  await rows.write([
    ...removals,
    ...encodeContents(migrate(contents, before.format, migrations)),
    encodeRow('meta', 'format', String(format)),
    encodeRow('meta', 'revision', String(readMeta(rows, 'revision') + 1)),
  ]);
  return backup;
}
