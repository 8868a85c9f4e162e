import { text } from './scalars';

/** Where n8n's own nodes put an item's file, and look for it. */
export const DEFAULT_FILE_FIELD = 'data';

export const outputFileField = text({
	label: 'Put Output File in Field',
	default: DEFAULT_FILE_FIELD,
});
