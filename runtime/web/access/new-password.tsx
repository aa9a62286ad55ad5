import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { TextField } from '../components/field.tsx';
import { text } from './text.ts';

interface NewPassword {
  fields: VNode;
  /** Throws unless both fields agree. */
  read(): string;
}

export function useNewPassword(label: string): NewPassword {
  const [password, setPassword] = useState('');
  const [repeated, setRepeated] = useState('');
  const field = { type: 'password', autocomplete: 'new-password', required: true } as const;
  return {
    fields: (
      <>
        <TextField {...field} label={label} hint={text.passwordHint} value={password} onChange={setPassword} />
        <TextField {...field} label={text.repeatPassword} value={repeated} onChange={setRepeated} />
      </>
    ),
    read(): string {
      if (password !== repeated) throw new Error(text.mismatch);
      return password;
    },
  };
}
