import { SignalRServer } from '../../../sandbox/simulators/clarityConnect/live/SignalRServer';
import { Simulator } from '../../../sandbox/simulators/shared/Simulator';

/** A server with nothing but SignalR on it. */
export class HubSimulator extends Simulator {
	user: string | undefined = 'sample';
	readonly hub = new SignalRServer(() => this.user);

	constructor() {
		super();
		this.hub.settings.connectTimeoutSeconds = 20;
	}

	get hubUrl() {
		return this.url + this.hub.settings.path;
	}

	get steps() {
		return this.requests.map(({ path }) => path.split('/').pop());
	}

	protected handle(request, response) {
		return this.hub.serves(request) ? this.hub.handle(request, response) : { status: 404 };
	}

	protected upgrade(request, upgrade) {
		this.hub.upgrade(request, upgrade);
	}
}
