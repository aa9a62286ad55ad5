import { KeyRound } from 'lucide';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { AccessState, TokenView } from '../../api/access.ts';
import { useNewPassword } from '../access/new-password.tsx';
import { text as access } from '../access/text.ts';
import { TokenDialog } from '../access/token-dialog.tsx';
import { Button } from '../components/button.tsx';
import { confirm } from '../components/confirm.tsx';
import { TextField } from '../components/field.tsx';
import { Form } from '../components/form.tsx';
import { Card } from '../components/page.tsx';
import { Badge, Loaded } from '../components/states.tsx';
import { toast } from '../components/toast.tsx';
import { api, url } from '../gateway/api.ts';
import { useResource } from '../gateway/resource.ts';
import { renewSession } from '../gateway/session.ts';
import { tokens } from '../gateway/tokens.ts';
import { formatDateTime } from '../language/formats.ts';
import { text } from './text.ts';

async function revoke({ id, name }: TokenView): Promise<void> {
  if (
    !(await confirm({
      title: text.revokeTitle(name),
      body: text.revokeAdvice,
      confirmLabel: text.revoke,
      danger: true,
    }))
  )
    return;
  await api.delete(url`/tokens/${id}`);
  await tokens.reload();
}

function Tokens(): VNode {
  const [isCreating, setCreating] = useState(false);
  useEffect(() => void tokens.reload(), []);
  return (
    <Card
      title={text.tokens}
      description={text.tokensAdvice}
      actions={
        <Button icon={KeyRound} onClick={() => setCreating(true)}>
          {access.createToken}
        </Button>
      }
    >
      <Loaded resource={tokens}>
        {(list) =>
          list.length === 0 ? (
            <p class="muted">{text.noTokens}</p>
          ) : (
            <ul class="list framed">
              {list.map((token) => (
                <li key={token.id}>
                  <div class="grow">
                    <h3>
                      {token.name} <Badge>{access.scopes[token.scope]}</Badge>
                    </h3>
                    <p class="muted">{text.created(formatDateTime(token.created_at))}</p>
                  </div>
                  <Button kind="danger" onClick={() => revoke(token)}>
                    {text.revoke}
                  </Button>
                </li>
              ))}
            </ul>
          )
        }
      </Loaded>
      {isCreating && <TokenDialog onClose={() => setCreating(false)} />}
    </Card>
  );
}

function PasswordForm({ isSet, onChanged }: { isSet: boolean; onChanged: () => void }): VNode {
  const [current, setCurrent] = useState('');
  const password = useNewPassword(access.newPassword);

  async function change(): Promise<void> {
    await renewSession(api.put('/auth/password', { current_password: current, password: password.read() }));
    toast(text.passwordChanged);
    onChanged();
  }

  return (
    <Form submitLabel={isSet ? text.changePassword : access.setPassword} onSubmit={change}>
      {isSet && (
        <TextField
          label={access.currentPassword}
          type="password"
          autocomplete="current-password"
          required
          value={current}
          onChange={setCurrent}
        />
      )}
      <div class="columns">{password.fields}</div>
    </Form>
  );
}

export function AccessSettings(): VNode {
  const [timesChanged, setTimesChanged] = useState(0);
  // Fetching afresh also empties the form.
  const state = useResource(() => api.get<AccessState>('/auth/state'), [timesChanged]);
  return (
    <>
      <Tokens />
      <Card title={access.password}>
        <Loaded resource={state}>
          {({ password_set }) => (
            <PasswordForm isSet={password_set} onChanged={() => setTimesChanged(timesChanged + 1)} />
          )}
        </Loaded>
      </Card>
    </>
  );
}
