import { duplicate, notFound, nothingToDelete } from '../refusal';
import { bodyOf, orNull, type Context, type Routes } from '../route';
import { filled, listOf, matching, object, oneOf, optional, queueId, text } from '../schema';
import type { Check } from '../schema';
import { queueOf } from './queues';

const PROMPTS = [
	'Welcome',
	'ClosingTime',
	'NoAnswer',
	'VoiceMail',
	'Waiting',
	'Consult',
	'Hold',
	'QueueTimeout',
	'Evaluate',
];

const everyPrompt = <Value>(value: Value) =>
	Object.fromEntries(PROMPTS.map((prompt) => [prompt, value]));

function checkVerb({ request, readings }: Context, current: unknown) {
	if (readings.ivrVerbs === 'either') return;
	if (request.method === 'POST' && current) throw duplicate('ivr', 'app_id');
	if (request.method !== 'POST' && !current) throw notFound();
}

function setVoices(context: Context) {
	const { state, readings } = context;
	const voice: Check<unknown> = (value, name) => {
		if (value === 'default') return value;
		const given = object({ Type: oneOf('tts', 'wav'), Content: filled })(value, name);
		if (given.Type === 'wav' && !state.voiceFiles.has(given.Content)) throw notFound();
		return given;
	};
	const prompts = object(everyPrompt(optional(voice)));
	const given =
		readings.voicesAs === 'array'
			? bodyOf(context, { DefVoices: listOf(prompts) }).DefVoices
			: [bodyOf(context, { DefVoices: prompts }).DefVoices];
	checkVerb(context, state.voices);
	state.voices = given.reduce((all, each) => ({ ...all, ...each }), everyPrompt('default'));
}

function setMenu(context: Context) {
	const key = object({ Dtmf: matching(/^\d$/), Desc: filled, QueueId: queueId });
	const { FastRouter } = bodyOf(context, { FastRouter: listOf(key, 0) });
	for (const { QueueId } of FastRouter) queueOf(context.state, QueueId);
	checkVerb(context, context.state.menu);
	context.state.menu = FastRouter;
}

export const ivrRoutes: Routes = {
	'POST ivrs/vfiles'(context) {
		const { voiceFiles } = context.state;
		const shape = { FileName: filled, FileType: optional(oneOf('wav')), FileDesc: optional(text) };
		const { FileName, FileType = 'wav', FileDesc = '' } = bodyOf(context, shape);
		if (voiceFiles.has(FileName)) throw duplicate(FileName, 'file_name');
		voiceFiles.set(FileName, { FileName, FileType, FileDesc });
	},

	'DELETE ivrs/vfiles'(context) {
		const { FileName } = bodyOf(context, { FileName: filled });
		if (!context.state.voiceFiles.delete(FileName)) throw nothingToDelete();
	},

	'GET ivrs/vfiles': ({ state }) => ({
		Result: { IvrVFiles: orNull([...state.voiceFiles.values()]) },
	}),

	'POST ivrs/defvoices': setVoices,
	'PUT ivrs/defvoices': setVoices,

	'GET ivrs/defvoices'(context) {
		const { state, readings } = context;
		checkVerb(context, state.voices);
		const voices = state.voices ?? everyPrompt('default');
		return { Result: { Voices: readings.voicesAs === 'array' ? [voices] : voices } };
	},

	'POST ivrs/fastrouters': setMenu,
	'PUT ivrs/fastrouters': setMenu,

	'GET ivrs/fastrouters'(context) {
		const { state, readings } = context;
		checkVerb(context, state.menu);
		const menu = { FastRouter: orNull(state.menu ?? []) };
		return readings.menuIn === 'result' ? { Result: menu } : menu;
	},
};
