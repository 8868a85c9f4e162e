/** The vendor's document gives the frames and little else. A switch picks what is played. */
export const defaultReadings = () => ({
	/** The CCPaaS API's HMAC, or the Call Center API's front-end SHA-1. */
	tokenScheme: 'hmacSha1' as 'hmacSha1' | 'frontEndSha1',
	/** The unit of the timestamp under the signature. */
	timestampUnit: 'seconds' as 'seconds' | 'milliseconds',
	/** Whether the token is checked in the address as the socket opens, or in the login frame. */
	checksTokenAt: 'login' as 'login' | 'handshake',
	/** What happens to a request on a connection that hasn't sent `login`. */
	beforeLogin: 'refuse' as 'refuse' | 'ignore' | 'close' | 'serve',
	/** Whether a login disconnects the agent's other connections. */
	oneConnectionPerAgent: false,
	signsOutOnClose: false,
	/** Whether methods are written `AgentStateChange`, in both directions. */
	capitalisesMethods: false,
	/** The document spells the agent's hang-up `agnetHangup`. */
	misspellsHangup: true,
	/** Whether an event's fields sit under `Data`, not beside the header. */
	nestsEventFields: false,
	eventType: 'EVT' as 'EVT' | 'NTF',
	/** Whether each event is sent twice, as when an acknowledgement is lost. */
	resendsEvents: false,
});

export type Readings = ReturnType<typeof defaultReadings>;
