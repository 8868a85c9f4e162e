import { randomUUID } from 'node:crypto';
import type { SimulatorRequest } from '../../shared/messages';
import { Simulator } from '../../shared/Simulator';

const SAMPLE_RATE = 8000;

/** A playable WAV file of silence: 8 bits, one channel. */
export function silentWav(seconds = 1) {
	const size = SAMPLE_RATE * seconds;
	const header = Buffer.from('RIFF....WAVEfmt ....................data....');
	header.writeUInt32LE(36 + size, 4);
	header.writeUInt32LE(16, 16);
	header.writeUInt16LE(1, 20);
	header.writeUInt16LE(1, 22);
	header.writeUInt32LE(SAMPLE_RATE, 24);
	header.writeUInt32LE(SAMPLE_RATE, 28);
	header.writeUInt16LE(1, 32);
	header.writeUInt16LE(8, 34);
	header.writeUInt32LE(size, 40);
	return Buffer.concat([header, Buffer.alloc(size, 128)]);
}

/** The file store, on an origin of its own, that recordings' links point to. */
export class RecordingHost extends Simulator {
	readonly files = new Map<string, Buffer>();

	/** Returns the file's link. */
	store(audio: Buffer) {
		const path = `/recordings/${randomUUID()}.wav`;
		this.files.set(path, audio);
		return this.url + path;
	}

	protected handle({ path }: SimulatorRequest) {
		const body = this.files.get(path);
		return body ? { headers: { 'content-type': 'audio/wav' }, body } : { status: 404 };
	}
}
