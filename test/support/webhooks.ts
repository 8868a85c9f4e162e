import { once } from 'node:events';
import http from 'node:http';
import { buffer } from 'node:stream/consumers';
import { HookContext, WebhookContext } from 'n8n-core';
import { closeAfterTest } from './cleanup';
import { buildWorkflow, execute, nodeType } from './engine';
import { expectNoSecrets } from './secrets';

/** The little of express that n8n hands to a webhook node. */
async function asExpress(request, response) {
	const url = new URL(request.url, 'http://n8n');
	const rawBody = await buffer(request);
	const isJson = request.headers['content-type']?.includes('json') && rawBody.length > 0;
	Object.assign(response, {
		status: (code) => Object.assign(response, { statusCode: code }),
		json: (body) =>
			response.setHeader('content-type', 'application/json').end(JSON.stringify(body)),
	});
	Object.assign(request, {
		rawBody,
		path: url.pathname,
		params: {},
		query: Object.fromEntries(url.searchParams),
	});
	request.body = isJson ? JSON.parse(rawBody.toString()) : {};
}

/**
 * A webhook trigger behind a server that stands in for n8n's, which is not part of its engine.
 * `then` lists the nodes after it. `publish` and `unpublish` run its hooks as n8n does; give them
 * `{ isTest: true }` for "Listen for test event", which has its own URL and static data.
 */
export async function webhookTrigger({ then = [], timezone, ...step }) {
	const steps = [{ webhookId: 'sample-webhook', ...step }, ...then];
	const { description, webhook, webhookMethods } = nodeType(step.type);
	const workflows = {};
	const forgetStaticData = () => {
		for (const base of ['webhook', 'webhook-test'])
			workflows[base] = buildWorkflow(steps, { timezone });
	};
	forgetStaticData();
	/** The trigger's output for each execution, and a promise of each execution's run. */
	const batches = [];
	const runs = [];
	let canStart = true;

	async function serve(request, response) {
		try {
			await asExpress(request, response);
		} catch {
			return response.status(422).json({ message: 'Failed to parse request body' });
		}
		const [, base, , ...path] = request.path.split('/');
		const webhookDescription = description.webhooks.find(
			(each) => each.path === path.join('/') && each.httpMethod === request.method,
		);
		const built = workflows[base];
		if (!built || !webhookDescription) return response.status(404).json({});

		const mode = base === 'webhook' ? 'webhook' : 'manual';
		const data = { ...additionalData(built), httpRequest: request, httpResponse: response };
		const webhookData = { webhookDescription, isTest: mode === 'manual' };
		const result = await webhook.call(
			new WebhookContext(built.workflow, built.nodes[0], data, mode, webhookData, [], null),
		);
		if (result.workflowData && !canStart) {
			canStart = true;
			throw new Error('There was a problem executing the workflow');
		}
		const answer = (status, body) =>
			result.noWebhookResponse || response.headersSent || response.status(status).json(body);
		const waits = result.workflowData && webhookDescription.responseMode === 'responseNode';
		if (!waits) answer(200, result.webhookResponse ?? {});
		if (!result.workflowData) return;

		batches.push(result.workflowData.flat().map(({ json }) => json));
		data.hooks.addHandler(
			'sendResponse',
			({ statusCode = 200, body }) => void answer(statusCode, body),
		);
		const run = execute(built, data, result.workflowData.flat());
		runs.push(run);
		const { error } = (await run).data.resultData;
		answer(error ? 500 : 200, error ? { message: 'Error in workflow' } : {});
	}

	const server = http.createServer((request, response) => {
		serve(request, response).catch((error) =>
			response.status(500).json({ message: error.message }),
		);
	});
	await once(server.listen(0, '127.0.0.1'), 'listening');
	const origin = `http://127.0.0.1:${server.address().port}`;
	const additionalData = (built) => ({
		...built.additionalData(),
		webhookBaseUrl: `${origin}/webhook`,
		webhookTestBaseUrl: `${origin}/webhook-test`,
	});
	closeAfterTest(async () => {
		server.closeAllConnections();
		server.close();
		await Promise.all(runs);
		expectNoSecrets(step.credentials, [batches, workflows.webhook.workflow.staticData]);
	});

	async function hook(name, isTest, mode) {
		const built = workflows[isTest ? 'webhook-test' : 'webhook'];
		const webhookData = { webhookDescription: description.webhooks[0], isTest };
		const context = new HookContext(
			built.workflow,
			built.nodes[0],
			additionalData(built),
			mode,
			'activate',
			webhookData,
		);
		return await webhookMethods?.default?.[name].call(context);
	}

	return {
		url: `${origin}/webhook/sample-webhook/${description.webhooks[0].path}`,
		testUrl: `${origin}/webhook-test/sample-webhook/${description.webhooks[0].path}`,
		batches,
		runs,
		forgetStaticData,
		/** As when n8n can't save the execution: the node has run, and the sender gets a 500. */
		failNextStart: () => (canStart = false),
		get events() {
			return batches.flat();
		},
		async publish({ isTest = false } = {}) {
			const mode = isTest ? 'manual' : 'trigger';
			if (!(await hook('checkExists', isTest, mode))) await hook('create', isTest, mode);
		},
		unpublish: ({ isTest = false } = {}) => hook('delete', isTest, 'internal'),
	};
}
