import type { Context } from './commands/command';

/** Stands for the secrets that xuc hands its own web phone. */
export const SIP_SECRET = 'sample-sip-secret';

/** What xuc sends unasked on a new socket. */
export function greet({ pbx: { readings, state }, session }: Context) {
	const { user, token } = session;
	const isSparse = readings.shapes === 'sparse';
	const status = (name: string, action: string) => ({
		name,
		longName: `Sample ${name}`,
		color: '#336699',
		actions: [{ name: action, parameters: 'true' }],
	});

	const loggedOn = () => session.send('LoggedOn', isSparse ? undefined : {});
	if (readings.loggedOnComes === 'first') loggedOn();
	session.send('RightProfile', { profile: user.profile, rights: ['recording'] });
	session.send('UserConfigUpdate', {
		userId: user.id,
		agentId: user.agentId ?? 0,
		fullName: user.login,
		dndEnabled: false,
	});
	session.send('UsersStatuses', [
		status('available', 'queueunpause_all'),
		...state.pauseReasons.map((reason) => status(reason, 'queuepause_all')),
	]);
	session.send('AuthenticationToken', isSparse ? token : { login: user.login, token });
	if (user.line) session.send('LineConfig', { number: user.line, password: SIP_SECRET });
	if (readings.loggedOnComes === 'last') loggedOn();
}
