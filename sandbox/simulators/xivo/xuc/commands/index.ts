import { agentCommands } from './agents';
import { callbackCommands } from './callbacks';
import { BadCommand, MissingRights, type Command, type Context } from './command';
import { phoneCommands } from './phone';
import { queueCommands } from './queues';

const COMMANDS = new Map<unknown, Command>(
	Object.entries({ ...agentCommands, ...queueCommands, ...phoneCommands, ...callbackCommands }),
);

/** Carries out a client's frame. Returns what was wrong with it, if xuc couldn't read it. */
export function runCommand(context: Context, frame: Record<string, unknown>) {
	const { pbx, session } = context;
	const { claz, command: name, ...fields } = frame;
	pbx.sender = session;
	try {
		const command = claz === 'web' && COMMANDS.get(name);
		if (!command) throw new BadCommand(`Unknown command ${String(name)}`);
		command(context, fields);
	} catch (error) {
		if (error instanceof BadCommand) return error.message;
		if (!(error instanceof MissingRights)) throw error;
		if (pbx.readings.missingRights === 'error') session.sendError('Not allowed');
	} finally {
		pbx.sender = undefined;
	}
	return undefined;
}
