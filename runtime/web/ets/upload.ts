import type { ImportReply } from '../../api/ets.ts';
import { API_ROOT, unwrap } from '../gateway/api.ts';
import { authorization } from '../gateway/session.ts';

interface Upload {
  file: File;
  password: string;
  signal: AbortSignal;
  onProgress(fraction: number): void;
}

/** Asks what importing the file would do. XMLHttpRequest, because fetch does not report an upload's progress. */
export async function uploadForPreview({ file, password, signal, onProgress }: Upload): Promise<ImportReply> {
  const request = new XMLHttpRequest();
  request.open('POST', `${API_ROOT}/ets/import?dry_run=true`);
  const headers = {
    ...authorization(),
    'Content-Type': 'application/octet-stream',
    ...(password && { 'X-Project-Password': encodeURIComponent(password) }),
  };
  for (const [name, value] of Object.entries(headers)) request.setRequestHeader(name, value);
  request.upload.onprogress = ({ loaded, total }): void => onProgress(loaded / total);
  signal.onabort = (): void => request.abort();
  await new Promise((resolve) => {
    request.onloadend = resolve;
    request.send(file);
  });
  return unwrap(request.status, request.responseText);
}
