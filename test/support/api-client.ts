import assert from 'node:assert/strict';
import { request } from 'node:http';

export interface Reply {
  status: number;
  headers: Record<string, any>;
  text: string;
}

/** One HTTP request on a connection of its own. Unlike fetch, it may set any header. */
export function httpRequest(
  url: string,
  method = 'GET',
  headers: Record<string, string> = {},
  body?: Uint8Array | string,
) {
  return new Promise<Reply>((resolve, reject) => {
    const sent = request(url, { method, headers, agent: false }, (response) => {
      response.toArray().then((chunks) => {
        resolve({ status: response.statusCode!, headers: response.headers, text: Buffer.concat(chunks).toString() });
      }, reject);
    });
    if (body !== undefined) sent.setHeader('Content-Length', Buffer.byteLength(body));
    sent.on('error', reject).end(body);
  });
}

/** Speaks the REST API, and checks the envelope of every reply. */
export class ApiClient {
  url = '';
  token = '';

  /** Bytes are sent as they are, anything else as JSON. An empty token sends none. */
  async call(method: string, path: string, body?: unknown, token = this.token) {
    const headers: Record<string, string> = token ? { Authorization: `Bearer ${token}` } : {};
    const payload = body === undefined || body instanceof Uint8Array ? body : JSON.stringify(body);
    const { status, text } = await httpRequest(`${this.url}/api/v1${path}`, method, headers, payload);
    const envelope: { code: number; data: any; message: string } = JSON.parse(text);
    assert.deepEqual(Object.keys(envelope).sort(), ['code', 'data', 'message']);
    assert.equal(envelope.code, status);
    return envelope;
  }

  /** The `data` of a call that must succeed. */
  async ok(method: string, path: string, body?: unknown) {
    const { code, data, message } = await this.call(method, path, body);
    assert.equal(code, 200, `${method} ${path}: ${message}`);
    return data;
  }

  /** Asserts the status and the words of a refusal. */
  async refused(method: string, path: string, body: unknown, code: number, words: RegExp) {
    const reply = await this.call(method, path, body);
    assert.equal(reply.code, code, `${method} ${path}: ${reply.message}`);
    assert.match(reply.message, words);
  }

  device(subType: string, bindings: Record<string, unknown>, options: Record<string, unknown> = {}) {
    const { name = subType, ...config } = options;
    return this.ok('POST', '/devices', { name, sub_type: subType, config: { bindings, ...config } });
  }

  control(device: { id: string }, action: string, params = {}) {
    return this.call('POST', `/devices/${device.id}/control`, { action, params });
  }

  async statusOf(device: { id: string }) {
    return (await this.ok('GET', `/devices/${device.id}`)).status;
  }

  /** Imports and enables a workflow. Returns it as the API does. */
  async activate(workflow: Record<string, unknown>) {
    const made = await this.ok('POST', '/automation/workflows/import', { schema_version: 1, workflow });
    await this.ok('POST', `/automation/workflows/${made.uuid}/enable`);
    return made;
  }
}
