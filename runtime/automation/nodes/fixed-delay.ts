import { defineNode } from '../language/definition.ts';
import { number } from '../language/plain-fields.ts';
import { LIMITS } from '../limits.ts';

export const fixedDelay = defineNode({
  type: 'delay',
  subtype: 'fixed_delay',
  label: 'Delay',
  description: 'Waits, across a restart too',
  fields: {
    seconds: number('Seconds', 0, LIMITS.max_timeout_s, { unit: 's', help: "At most the workflow's timeout" }),
  },

  check({ seconds }, inspection) {
    const { timeoutSeconds } = inspection;
    if (seconds > timeoutSeconds) inspection.invalid('seconds', `at most the workflow's timeout_s, ${timeoutSeconds}`);
  },

  compile:
    ({ seconds }) =>
    (visit) =>
      visit.delay(seconds * 1000),
});
