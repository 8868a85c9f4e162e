import { randomBytes, randomUUID } from 'node:crypto';

/** How many messages the server keeps for a client that is between two requests. */
const BUFFER_SIZE = 1000;

/** One transport's way to the client. */
export interface Outlet {
	transport: string;
	/** A long poll carries one envelope, and no keep-alive. */
	isSingleUse?: boolean;
	write(text: string): void;
	end(): void;
}

/** What the server knows of one client, from its negotiation on and across its transports. */
export class HubConnection {
	readonly id = randomUUID();
	/** Like a real token, it has characters that must be percent-encoded. */
	readonly token = `${randomBytes(24).toString('base64')}+/=`;
	readonly groupsToken = `${randomBytes(12).toString('base64')}+/=`;
	isStarted = false;
	transport?: string;
	outlet?: Outlet;
	/** Runs out when the client has had no outlet for too long. */
	absence?: NodeJS.Timeout;
	private readonly buffer: unknown[] = [];
	private published = 0;
	private delivered = 0;

	constructor(
		readonly user: string,
		readonly hubs: string[],
	) {}

	/** A second stream ends the first. Without a cursor, the client is greeted as new. */
	attach(outlet: Outlet, cursor?: number) {
		this.outlet?.end();
		this.outlet = outlet;
		this.transport = outlet.transport;
		this.delivered = cursor ?? this.published;
		if (cursor === undefined) this.flush({ S: 1, G: this.groupsToken });
		else if (this.delivered < this.published) this.flush();
	}

	detach(outlet: Outlet) {
		if (this.outlet === outlet) this.outlet = undefined;
	}

	publish(message: unknown) {
		this.published++;
		if (this.buffer.push(message) > BUFFER_SIZE) this.buffer.shift();
		this.flush();
	}

	/** Sends an envelope with whatever the client hasn't had. */
	flush(fields: object = {}) {
		const due = this.published - this.delivered;
		const messages = due > 0 ? this.buffer.slice(-due) : [];
		this.delivered = this.published;
		this.write(JSON.stringify({ C: `d-${this.published}|0`, ...fields, M: messages }));
	}

	write(text: string) {
		const { outlet } = this;
		outlet?.write(text);
		if (outlet?.isSingleUse) this.detach(outlet);
	}
}

export function parseCursor(messageId: string | undefined) {
	const position = /^d-(\d+)\|0$/.exec(messageId ?? '')?.[1];
	return position === undefined ? undefined : Number(position);
}
