const MB = 1024 * 1024;

/** Each is far above real use. They keep a broken peer from taking n8n's memory. */
export const LIMITS = {
	/** Counted after decompression. */
	replyBytes: 64 * MB,
	downloadBytes: 1024 * MB,
	frameBytes: 16 * MB,
	inboundBytes: MB,
	jsonDepth: 100,
	/** Objects and arrays in one document. */
	jsonContainers: 1_000_000,
	bufferedEvents: 50_000,
	/** The waiting events together, as JSON. */
	bufferedBytes: 64 * MB,
};

export const inMegabytes = (bytes: number) => `${Math.round(bytes / MB)} MB`;
