import { defineTrigger } from '../language/definition.ts';

export const manual = defineTrigger({
  type: 'manual',
  label: 'Manual',
  description: 'Fires when the workflow is executed from the page or the API',
  fields: {},
  dataPaths: [],
  arm: () => () => {},
});
