import { connect } from 'node:net';
import { createTransport } from 'nodemailer';

export interface Email {
  readonly title: string;
  readonly body: string;
  readonly to: readonly string[];
  readonly from: string | undefined;
  readonly host: string;
  readonly port: number;
  readonly startsWithTls: boolean;
  readonly skipsVerification: boolean;
  readonly user: string;
  readonly password: string;
}

export async function sendEmail(email: Email, signal: AbortSignal): Promise<void> {
  signal.throwIfAborted();
  const { host, port, user } = email;
  // The socket is ours, since nodemailer has no way to call off a message.
  const connection = connect({ host, port, signal });
  try {
    await new Promise((resolve, reject) => connection.once('connect', resolve).on('error', reject));
    const transport = createTransport({
      connection,
      host,
      port,
      secure: email.startsWithTls,
      // A relay that needs no login may lack STARTTLS, but a password never travels in the clear.
      requireTLS: user !== '',
      auth: user === '' ? undefined : { user, pass: email.password },
      tls: { rejectUnauthorized: !email.skipsVerification },
      disableFileAccess: true,
      disableUrlAccess: true,
    });
    await transport.sendMail({
      from: email.from ?? (user.includes('@') ? user : email.to[0]),
      to: [...email.to],
      subject: email.title,
      text: email.body,
    });
  } finally {
    connection.destroy();
  }
}
