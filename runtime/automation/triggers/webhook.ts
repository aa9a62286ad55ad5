import { defineTrigger } from '../language/definition.ts';
import { name } from '../language/plain-fields.ts';
import { TOKEN, withSecrecy } from '../language/secrecy.ts';

const SHORTEST_SAFE_TOKEN = 16;

export const webhook = defineTrigger({
  type: 'webhook',
  label: 'Webhook',
  description: 'Fires on POST /api/v1/automation/webhooks/TOKEN, which needs no other credential',
  fields: {
    webhook_token: withSecrecy(TOKEN, name('Token', { kind: 'secret', help: 'Long and random' })),
  },
  dataPaths: ['webhook_payload'],

  check({ webhook_token }, inspection) {
    const isShort = webhook_token.length < SHORTEST_SAFE_TOKEN;
    const advice = isShort ? `, and one of under ${SHORTEST_SAFE_TOKEN} characters can be guessed` : '';
    inspection.warn('webhook', 'webhook_token', `anyone who knows the token can fire this webhook${advice}`);
  },

  arm: ({ webhook_token }, inlet, { webhooks }) =>
    webhooks.listen(webhook_token, (payload) => inlet.fire({ webhook_payload: payload }, 0)),

  sample: () => ({ webhook_payload: {} }),
});
