import type { Key, TableName } from './store.ts';

/** Rows by table, as they come out of a store or a backup. A backup holds only some of the tables. */
export type Contents = Partial<Record<TableName, { key: Key; row: unknown }[]>>;

/** Turns one format into the next. The same step serves the store and its backups. */
export type Migration = (contents: Contents) => Contents;

/** The first entry leads from format 1 to 2, and so on. Add to the end, and never change one that was released. */
export const MIGRATIONS: readonly Migration[] = [];

export function newestFormat(migrations: readonly Migration[]): number {
  return migrations.length + 1;
}

export function migrate(contents: Contents, from: number, migrations: readonly Migration[]): Contents {
  return migrations.slice(from - 1).reduce((older, step) => step(older), contents);
}

export class NewerFormatError extends Error {
  constructor(what: string, format: number, known: number) {
    super(
      `${what} was written by a newer version of ycznwl (format ${format}; this version reads up to ${known}). ` +
        'Install the newer version',
    );
  }
}
