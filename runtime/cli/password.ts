import { issueSetupCode, SETUP_CODE_MINUTES } from '../access/setup-code.ts';
import { openStore } from '../store/open-store.ts';
import { COMMON_FLAGS_HELP, readOptions } from './options.ts';

const USAGE = `Usage: ycznwl password

${COMMON_FLAGS_HELP}

Prints a one-time code with which the web page sets a new admin password.
The old password works until the code is used.`;

export async function run(args: string[]): Promise<number> {
  const options = await readOptions(args, { usage: USAGE });
  if (!options) return 0;
  const store = await openStore(options);
  try {
    console.log(await issueSetupCode(store, options.clock));
    console.error(`Enter this code on the web page within ${SETUP_CODE_MINUTES} minutes to set a new password.`);
  } finally {
    await store.close();
  }
  return 0;
}
