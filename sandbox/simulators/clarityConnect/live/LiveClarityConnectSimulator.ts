import type { ServerResponse } from 'node:http';
import { isDeepStrictEqual } from 'node:util';
import type { SimulatorRequest } from '../../shared/messages';
import type { Upgrade } from '../../shared/Simulator';
import { ClarityConnectSimulator } from '../ClarityConnectSimulator';
import type { Subscription } from '../model';
import type { Readings } from '../readings';
import { realtimeData } from '../views/realtime';
import { defaultPushStyle, difference, packaged, type Entity } from './pushes';
import { SignalRServer } from './SignalRServer';

const AFFINITY_COOKIE = 'SampleAffinity=server1';

/** Clarity Connect with its SignalR hub, which pushes what each subscription covers. */
export class LiveClarityConnectSimulator extends ClarityConnectSimulator {
	readonly hub = new SignalRServer((request) => this.hubUserOf(request));
	readonly pushStyle = defaultPushStyle();
	/** Where the hub looks for the token. */
	tokenPlace: 'header' | 'query' = 'header';
	/** Changes made while this is on are never pushed. */
	losesPushes = false;
	/** Plays a load balancer: without its cookie, a request reaches a server that knows no client. */
	needsAffinity = false;
	private readonly lastPushed = new Map<string, Entity[]>();

	constructor(readings?: Partial<Readings>) {
		super(readings);
		const { center } = this;
		const pushAll = () => center.subscriptions.forEach((each) => this.pushChanges(each));
		const begin = (subscription: Subscription) => {
			this.lastPushed.set(subscription.id, this.pushStyle.greets ? [] : this.view(subscription));
			this.pushChanges(subscription);
		};
		center.on('status', pushAll).on('session', pushAll);
		center.on('subscribed', begin).on('subscriptionUpdated', begin);
		center.on('unsubscribed', ({ id }) => this.lastPushed.delete(id));
		this.hub.on('disconnected', (connectionId) => {
			for (const subscription of center.subscriptions.values()) {
				if (subscription.connectionId === connectionId) center.unsubscribe(subscription);
			}
		});
	}

	raiseAlert(alert: object) {
		for (const subscription of this.center.subscriptions.values()) {
			if (!subscription.selection) this.push(subscription, 'sampleAlert', [alert]);
		}
	}

	protected override handle(request: SimulatorRequest, response: ServerResponse) {
		if (this.needsAffinity && request.path.endsWith('/negotiate')) {
			response.setHeader('set-cookie', `${AFFINITY_COOKIE}; Path=/; HttpOnly`);
		}
		if (this.missesServer(request)) return { status: 404 };
		return this.hub.serves(request)
			? this.hub.handle(request, response)
			: super.handle(request, response);
	}

	protected override upgrade(request: SimulatorRequest, upgrade: Upgrade) {
		if (this.hub.serves(request) && !this.missesServer(request)) this.hub.upgrade(request, upgrade);
		else super.upgrade(request, upgrade);
	}

	private missesServer({ path, query, headers }: SimulatorRequest) {
		const needsServer = query.connectionToken ?? /\/subscriptions\//i.test(path);
		return this.needsAffinity && needsServer && !headers.cookie?.includes(AFFINITY_COOKIE);
	}

	private hubUserOf(request: SimulatorRequest) {
		const agent =
			this.tokenPlace === 'header'
				? this.callerOf(request)
				: this.tokens.verify(request.query.access_token);
		return agent?.loginName;
	}

	private view({ selection }: Subscription) {
		if (!selection) return [];
		return JSON.parse(JSON.stringify([realtimeData(this, selection)].flat())) as Entity[];
	}

	private pushChanges(subscription: Subscription) {
		const before = this.lastPushed.get(subscription.id) ?? [];
		const after = this.view(subscription);
		this.lastPushed.set(subscription.id, after);
		const items = after.flatMap((entity): object[] => {
			const old = before.find(({ id, groupId }) => id === entity.id && groupId === entity.groupId);
			if (isDeepStrictEqual(old, entity)) return [];
			return [old && this.pushStyle.content === 'differences' ? difference(old, entity) : entity];
		});
		if (items.length > 0) this.push(subscription, this.pushStyle.method, items);
	}

	private push({ id, connectionId }: Subscription, method: string, items: object[]) {
		if (this.losesPushes) return;
		for (const argument of packaged(this.pushStyle, items, id)) {
			this.hub.call(connectionId, method, [argument]);
		}
	}
}
