import { defineNode, type Perform } from '../language/definition.ts';

const all: Perform = (visit) => visit.decide(visit.taken === visit.step.inputCount);
const some: Perform = (visit) => visit.decide(visit.taken > 0);

export const and = defineNode({
  type: 'logic',
  subtype: 'and',
  label: 'And',
  description: 'True if every incoming edge was taken',
  fields: {},
  compile: () => all,
});

export const or = defineNode({
  type: 'logic',
  subtype: 'or',
  label: 'Or',
  description: 'True if any incoming edge was taken',
  fields: {},
  compile: () => some,
});
