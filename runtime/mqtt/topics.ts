/** The topics of one gateway. */
export class Topics {
  readonly prefix: string;
  readonly status: string;

  constructor(prefix: string) {
    this.prefix = prefix;
    this.status = `${prefix}/status`;
  }

  state(uuid: string): string {
    return `${this.prefix}/devices/${uuid}/state`;
  }

  set(uuid: string): string {
    return `${this.prefix}/devices/${uuid}/set`;
  }
}

export function matchesFilter(filter: string, topic: string): boolean {
  // The broker's own topics are matched by no leading wildcard.
  if (topic.startsWith('$') && !filter.startsWith('$')) return false;
  const wanted = filter.split('/');
  const levels = topic.split('/');
  for (const [index, level] of wanted.entries()) {
    if (level === '#') return true;
    if (index >= levels.length || (level !== '+' && level !== levels[index])) return false;
  }
  return wanted.length === levels.length;
}
