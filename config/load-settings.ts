import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { checkSetting, isSettingKey, SETTING_KEYS, type SettingKey } from './settings-table.ts';

export interface FixedSetting {
  readonly value: unknown;
  /** The flag, variable or file that gave it. */
  readonly source: string;
}

/** What the command line, the environment and the files have set. The web page cannot change these. */
export type FixedSettings = Partial<Record<SettingKey, FixedSetting>>;

export interface SettingSources {
  readonly flags?: FixedSettings;
  readonly environment: Readonly<Record<string, string | undefined>>;
  /** Paths separated by `:`. A later file wins, and a leading `-` lets a file be absent. */
  readonly files?: string | undefined;
}

export function variableOf(key: SettingKey): string {
  return `YCZNWL_${key.replace('.', '_').toUpperCase()}`;
}

/** A flag beats a variable, which beats a file. A bad setting throws one line that names it and where it stands. */
export async function loadSettings({ flags = {}, environment, files }: SettingSources): Promise<FixedSettings> {
  const given: FixedSettings = {};
  for (const entry of (files ?? environment.YCZNWL_CONFIG ?? '').split(':').filter(Boolean)) {
    Object.assign(given, await readSettingsFile(entry.replace(/^-/, ''), entry.startsWith('-')));
  }
  for (const key of SETTING_KEYS) {
    const value = environment[variableOf(key)];
    if (value) given[key] = { value, source: variableOf(key) };
  }
  Object.assign(given, flags);

  const fixed: FixedSettings = {};
  for (const [key, { value, source }] of Object.entries(given) as [SettingKey, FixedSetting][]) {
    try {
      fixed[key] = { value: checkSetting(key, value), source };
    } catch (error) {
      throw new Error(`${source}: ${(error as Error).message}`);
    }
  }
  return fixed;
}

async function readSettingsFile(path: string, isOptional: boolean): Promise<FixedSettings> {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' && isOptional) return {};
    throw new Error(`${path}: ${code === 'ENOENT' ? 'there is no such settings file' : `cannot be read (${code})`}`);
  }
  const given: FixedSettings = {};
  for (const [key, value] of flatten(await parseToml(decodeText(bytes, path), path))) {
    if (!isSettingKey(key)) throw new Error(`${path}: ${key} is not a setting${suggestionFor(key)}`);
    if (value !== '') given[key] = { value, source: path };
  }
  return given;
}

/** Notepad saves UTF-8 with or without a mark, UTF-16 in either order, or a code page that the file does not name. */
function decodeText(bytes: Buffer, path: string): string {
  const even = Buffer.from(bytes.subarray(0, bytes.length & ~1));
  let text: string;
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || bytes[1] === 0) text = even.toString('utf16le');
  else if ((bytes[0] === 0xfe && bytes[1] === 0xff) || bytes[0] === 0) text = even.swap16().toString('utf16le');
  else text = bytes.toString('utf8');
  text = text.replace(/^\uFEFF+/, '').replace(/\r+\n?/g, '\n');
  // A line copied from a web page brings no-break spaces, which TOML allows only inside quotes.
  text = text.replace(/"(?:\\.|[^"\\\n])*"|'[^'\n]*'|\u00A0/g, (found) => (found === '\u00A0' ? ' ' : found));

  // A comment in a code page does no harm; a value would be misread.
  const garbled = isUtf8(bytes) ? -1 : text.split('\n').findIndex((line) => /\uFFFD/.test(withoutComment(line)));
  if (garbled >= 0) throw new Error(`${path}: line ${garbled + 1} is not UTF-8; save the file as UTF-8`);
  return text;
}

function withoutComment(line: string): string {
  return /^(?:"(?:\\.|[^"\\])*"|'[^']*'|[^#])*/.exec(line)![0];
}

async function parseToml(text: string, path: string): Promise<Record<string, unknown>> {
  const { parse, TomlError } = await import('smol-toml');
  try {
    return parse(text);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const line = text.split('\n')[error.line - 1] ?? '';
    const key = /^\s*([\w.-]+)\s*=/.exec(line)?.[1];
    const problem = error.message.split('\n')[0]!.replace('Invalid TOML document: ', '');
    const hint = /[“”‘’„]/.test(line) ? '; write text between straight quotes (")' : '';
    throw new Error(`${path}: line ${error.line}${key ? ` (${key})` : ''}: ${problem}${hint}`);
  }
}

function flatten(table: Record<string, unknown>, prefix = ''): [string, unknown][] {
  return Object.entries(table).flatMap(([name, value]): [string, unknown][] => {
    const isTable = typeof value === 'object' && !Array.isArray(value) && !(value instanceof Date);
    if (!isTable || isSettingKey(prefix + name)) return [[prefix + name, value]];
    return flatten(value as Record<string, unknown>, `${prefix}${name}.`);
  });
}

/** The usual slip is a line that stands under the wrong heading. */
function suggestionFor(key: string): string {
  const lastPart = (name: string): string => name.split('.').at(-1)!.toLowerCase().replace(/-/g, '_');
  const meant = SETTING_KEYS.find((known) => lastPart(known) === lastPart(key));
  if (!meant) return '';
  return meant.includes('.') ? `; did you mean ${meant}?` : `; ${meant} belongs above the first [heading]`;
}
