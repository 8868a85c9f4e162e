import http from 'node:http';
import https from 'node:https';
import tls from 'node:tls';
import { getProxyForUrl } from 'proxy-from-env';
import type { EgressFilter } from './egress';

/** Under the 5 s after which common servers close an idle connection: a write that met the close would be of unknown outcome. */
const IDLE_MS = 4000;

export interface RouteSettings {
	caCertificate?: string;
	allowUnauthorizedCerts?: boolean;
	egress?: EgressFilter;
	maxSockets?: number;
	/** Asks a proxy for a tunnel for plain HTTP too. */
	tunnel?: boolean;
}

export interface Route {
	agent: http.Agent;
	tls: Pick<tls.ConnectionOptions, 'secureContext' | 'rejectUnauthorized'>;
}

/** A one-line field turns a PEM's line breaks into spaces, or people paste them as `\n`. */
export const certificatesIn = (pem: string) =>
	[...pem.matchAll(/-----BEGIN CERTIFICATE-----([^-]+)-----END CERTIFICATE-----/g)].map(
		([, base64 = '']) =>
			`-----BEGIN CERTIFICATE-----\n${base64.replace(/\\[rn]|\s/g, '').replace(/.{1,64}/g, '$&\n')}-----END CERTIFICATE-----\n`,
	);

/** The way to each origin: n8n's egress rules, the proxy variables, TLS trust and keep-alive. */
export class Routes {
	tunnelWasRefused = false;
	private readonly byOrigin = new Map<string, Promise<Route>>();
	private readonly agents = new Set<http.Agent>();

	constructor(private readonly settings: RouteSettings) {}

	to({ origin }: URL) {
		let route = this.byOrigin.get(origin);
		if (!route) {
			route = this.open(origin);
			this.byOrigin.set(origin, route);
			route.catch(() => this.byOrigin.delete(origin));
		}
		return route;
	}

	close() {
		for (const agent of this.agents) agent.destroy();
	}

	private async open(origin: string): Promise<Route> {
		const httpOrigin = origin.replace(/^ws/, 'http');
		const verdict = await this.settings.egress?.validateUrl(httpOrigin);
		if (verdict && !verdict.ok) throw verdict.error;

		const agent = await this.createAgent(origin, getProxyForUrl(httpOrigin));
		this.agents.add(agent);
		return { agent, tls: httpOrigin.startsWith('https:') ? this.trust() : {} };
	}

	private async createAgent(origin: string, proxy: string): Promise<http.Agent> {
		const { egress, maxSockets, tunnel } = this.settings;
		const options = { keepAlive: true, timeout: IDLE_MS, maxSockets };
		if (!proxy) {
			const { Agent } = /^(https|wss):/.test(origin) ? https : http;
			// Checked again on connecting, since a name can resolve differently the second time.
			return new Agent({ ...options, lookup: egress?.createSecureLookup?.() });
		}
		if (origin.startsWith('http:') && !tunnel) {
			return new (await import('http-proxy-agent')).HttpProxyAgent(proxy, options);
		}
		const agent = new (await import('https-proxy-agent')).HttpsProxyAgent(proxy, options);
		return agent.on('proxyConnect', ({ statusCode }: { statusCode: number }) => {
			this.tunnelWasRefused ||= statusCode !== 200;
		});
	}

	private trust() {
		const { caCertificate = '', allowUnauthorizedCerts } = this.settings;
		const secureContext = tls.createSecureContext();
		// The `ca` option would replace the public authorities, which a recording's host needs.
		const store = secureContext.context as { addCACert(pem: string): void };
		for (const certificate of certificatesIn(caCertificate)) store.addCACert(certificate);
		return { secureContext, rejectUnauthorized: !allowUnauthorizedCerts };
	}
}
