import { randomUUID } from 'node:crypto';
import type { User } from './state';

export class Tokens {
	lifeSeconds = 3600;
	private readonly issued = new Map<string, { user: User; expiresAt: number }>();

	get all() {
		return [...this.issued.keys()];
	}

	issue(user: User) {
		const token = `sample-token.${randomUUID()}`;
		this.issued.set(token, { user, expiresAt: Date.now() + this.lifeSeconds * 1000 });
		return token;
	}

	check(token = ''): User | 'InvalidToken' | 'TokenExpired' {
		const entry = this.issued.get(token);
		if (!entry) return 'InvalidToken';
		return entry.expiresAt > Date.now() ? entry.user : 'TokenExpired';
	}

	msLeft(token: string) {
		return (this.issued.get(token)?.expiresAt ?? 0) - Date.now();
	}

	expireAll() {
		for (const entry of this.issued.values()) entry.expiresAt = 0;
	}
}
