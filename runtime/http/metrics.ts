export interface Metrics {
  /** Totals that only rise while the process runs. */
  readonly counters: Readonly<Record<string, number>>;
  readonly gauges: Readonly<Record<string, number>>;
}

export const PROMETHEUS_TEXT = 'text/plain; version=0.0.4; charset=utf-8';

export function formatMetrics({ counters, gauges }: Metrics): string {
  const sample = (name: string, type: string, value: number): string =>
    `# HELP ycznwl_${name} ${name.replaceAll('_', ' ')}\n# TYPE ycznwl_${name} ${type}\nycznwl_${name} ${value}\n`;
  return [
    ...Object.entries(gauges).map(([name, value]) => sample(name, 'gauge', value)),
    ...Object.entries(counters).map(([name, value]) => sample(`${name}_total`, 'counter', value)),
  ].join('');
}
