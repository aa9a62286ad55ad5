import { defineNode } from '../language/definition.ts';
import { compileBody, compileTopic } from '../language/escapes.ts';
import { type Config, optional } from '../language/field.ts';
import { flag, integer, name, template } from '../language/plain-fields.ts';
import { password, URL_SECRETS, withSecrecy } from '../language/secrecy.ts';
import { compileText, parseTemplate, type Reader } from '../language/template.ts';
import { readBrokerUri, warnIfOffLan } from '../outbound/destination.ts';
import type { Publication } from '../outbound/mqtt-pool.ts';

const LONGEST_TOPIC_BYTES = 65_535;

const fields = {
  topic: template('Topic'),
  payload: optional(template('Payload', { kind: 'long_text' }), ''),
  broker_uri: withSecrecy(URL_SECRETS, optional(name('Broker'), 'tcp://localhost:1883')),
  username: optional(template('User')),
  password: optional(password('Password')),
  tls_skip_verify: optional(flag('Accept any certificate'), false),
  qos: optional(integer('QoS', 0, 2), 0),
  retain: optional(flag('Retain'), false),
};

function compilePublication(config: Config<typeof fields>): Reader<Publication> {
  const topicOf = compileTopic(config.topic);
  const payloadOf = compileBody(config.payload);
  return (run) => {
    const topic = topicOf(run);
    if (topic === '' || Buffer.byteLength(topic) > LONGEST_TOPIC_BYTES)
      throw new Error('the topic is empty or too long');
    return { topic, payload: payloadOf(run), qos: config.qos as Publication['qos'], retain: config.retain };
  };
}

export const mqttPublish = defineNode({
  type: 'action',
  subtype: 'mqtt_publish',
  label: 'Publish to MQTT',
  description: 'Publishes a message to a broker',
  fields,

  check({ topic, broker_uri }, inspection) {
    if (/[+#\p{Cc}]/u.test(parseTemplate(topic).literals.join(''))) {
      inspection.invalid('topic', 'free of the wildcards + and #, and of control characters');
    }
    const broker = readBrokerUri(broker_uri);
    if (broker) warnIfOffLan(broker.host, 'broker_uri', inspection);
    else inspection.invalid('broker_uri', 'like tcp://host:1883, ssl://host:8883 or tls://host:8883');
  },

  compile(config, { parts: { outbound } }) {
    const publicationOf = compilePublication(config);
    const address = readBrokerUri(config.broker_uri)!;
    const username = compileText(config.username ?? '');
    const secret = compileText(config.password ?? '');
    return (visit) => {
      const broker = {
        ...address,
        username: username(visit.run) || address.username,
        password: secret(visit.run) || address.password,
        skipsVerification: config.tls_skip_verify,
      };
      outbound.publish(visit, broker, publicationOf(visit.run));
    };
  },

  rehearse: (config) => (visit) => {
    const publication = compilePublication(config)(visit.run);
    const { host, port } = readBrokerUri(config.broker_uri)!;
    visit.output = { topic: publication.topic };
    return [{ kind: 'mqtt', summary: `${publication.topic} on ${host}:${port}`, detail: { ...publication } }];
  },
});
