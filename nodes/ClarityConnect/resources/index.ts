import { agentMetric } from './agentMetric';
import { agentStatus } from './agentStatus';
import { directory } from './directory';
import { profile } from './profile';
import { recording } from './recording';
import { session } from './session';
import { subscription } from './subscription';
import { system } from './system';

export const resources = {
	session,
	recording,
	agentStatus,
	agentMetric,
	profile,
	subscription,
	directory,
	system,
};
