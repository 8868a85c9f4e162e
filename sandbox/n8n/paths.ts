import { homedir } from 'node:os';
import { join } from 'node:path';

export const PACKAGE_NAME = 'n8n-nodes-contact-center';

export const CHECKOUT = join(__dirname, '..', '..');

/** Outside the checkout, so that every clone shares it. */
export const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), PACKAGE_NAME);
