import { pick } from '../../support';
import { everyOperationIsTested, output, run, udesk, wire, writes } from './support';

const file = { FileName: 'hold.wav', FileType: 'wav', FileDesc: 'Sample music' };

test('a voice file is registered, listed and deleted', async () => {
	const given = { fileName: 'hold.wav', additionalFields: { description: 'Sample music' } };

	expect(await output('voiceFile create', given)).toEqual([file]);
	expect(await output('voiceFile getAll')).toEqual([file]);
	expect(await output('voiceFile delete', { fileName: pick('hold.wav') })).toEqual([
		{ deleted: true },
	]);
	expect(await output('voiceFile getAll')).toEqual([]);
	expect(wire().slice(0, 3)).toEqual([
		['POST ivrs/vfiles', file],
		['GET ivrs/vfiles'],
		['DELETE ivrs/vfiles', { FileName: 'hold.wav' }],
	]);
});

describe('voices', () => {
	const welcome = { Type: 'tts', Content: 'Hello' };
	const voices = (...values) => ({ voices: { values } });

	test.each(['array', 'object'])('keep the prompts not given, held as an %s', async (reading) => {
		udesk.readings.voicesAs = reading;
		udesk.state.voiceFiles.set('hold.wav', file);
		udesk.state.voices = { Welcome: welcome, Waiting: welcome };
		const json = await output(
			'ivr setVoices',
			voices(
				{ prompt: 'Hold', type: 'wav', fileName: pick('hold.wav') },
				{ prompt: 'VoiceMail', type: 'tts', text: 'Leave a message' },
				{ prompt: 'Waiting', type: 'default' },
			),
		);

		const all = {
			Welcome: welcome,
			Waiting: 'default',
			Hold: { Type: 'wav', Content: 'hold.wav' },
			VoiceMail: { Type: 'tts', Content: 'Leave a message' },
		};
		expect(json).toEqual([all]);
		expect(await output('ivr getVoices')).toMatchObject([all]);
		expect(wire()).toEqual([
			['GET ivrs/defvoices'],
			['PUT ivrs/defvoices', { DefVoices: reading === 'array' ? [all] : all }],
			['GET ivrs/defvoices'],
		]);
	});

	test('are set for a tenant that has no record of any', async () => {
		udesk.readings.ivrVerbs = 'createThenUpdate';
		await output('ivr setVoices', voices({ prompt: 'Welcome', type: 'tts', text: 'Hello' }));

		expect(udesk.state.voices.Welcome).toEqual(welcome);
	});

	test('are not reset when Udesk lists them without their names', async () => {
		udesk.faults.add({ reply: { body: { ErrCode: '000000', Result: { Voices: [welcome] } } } });
		const { error } = await run('ivr setVoices', voices({ prompt: 'Hold', type: 'default' }));

		expect(error.description).toMatch(/'Voices as JSON'/);
		expect(writes()).toEqual([]);
	});

	test('can be given as JSON', async () => {
		await output('ivr setVoices', {
			options: { rawVoices: JSON.stringify([{ Welcome: welcome }]) },
		});

		expect(wire()).toEqual([['PUT ivrs/defvoices', { DefVoices: [{ Welcome: welcome }] }]]);
	});

	test('are refused when there are none, or one comes twice', async () => {
		const hold = { prompt: 'Hold', type: 'default' };

		expect((await run('ivr setVoices')).error.message).toBe("'Voices' is empty");
		expect((await run('ivr setVoices', voices(hold, hold))).error.message).toMatch(/Hold twice/);
		expect(wire()).toEqual([]);
	});
});

describe('menu', () => {
	const keys = { values: [{ key: '1', queueId: pick('9001'), description: 'Sales' }] };
	const FastRouter = [{ Dtmf: '1', Desc: 'Sales', QueueId: '9001' }];
	beforeEach(() => void udesk.seed.queue());

	test.each(['envelope', 'result'])('is set, and read from the %s', async (reading) => {
		udesk.readings.menuIn = reading;

		expect(await output('ivr setMenu', { keys })).toEqual([{ FastRouter }]);
		expect(await output('ivr getMenu')).toEqual(FastRouter);
		expect(wire()).toEqual([['PUT ivrs/fastrouters', { FastRouter }], ['GET ivrs/fastrouters']]);
	});

	test('is created with POST where PUT only updates', async () => {
		udesk.readings.ivrVerbs = 'createThenUpdate';
		expect(await output('ivr getMenu')).toEqual([]);
		await output('ivr setMenu', { keys });
		await output('ivr setMenu', { keys });

		expect(writes().map(([call]) => call.split(' ')[0])).toEqual(['PUT', 'POST', 'PUT']);
	});

	test('is not erased by an empty form', async () => {
		expect((await run('ivr setMenu')).error.message).toBe("'Keys' is empty");
		expect(wire()).toEqual([]);
	});
});

everyOperationIsTested('voiceFile', 'ivr');
