/** Each scope includes those before it. */
export type Scope = 'read' | 'control' | 'admin';

/** GET /auth/state */
export interface AccessState {
  password_set: boolean;
  /** Whether POST /auth/setup works without the one-time code. */
  setup_open: boolean;
}

/** POST /auth/setup `{ password, code? }` and POST /auth/sign-in `{ password }` or `{ code }` */
export interface Session {
  token: string;
}

/** GET /tokens gives `{ tokens, total }`; POST /tokens `{ name, scope }` adds `token`, this once. */
export interface TokenView {
  id: string;
  name: string;
  scope: Scope;
  created_at: string;
}
