import type { TokenView } from '../../api/access.ts';
import { api } from './api.ts';
import { Resource } from './resource.ts';

export const tokens = new Resource(async () => (await api.get<{ tokens: TokenView[] }>('/tokens')).tokens);
