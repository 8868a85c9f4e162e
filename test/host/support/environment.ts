import { TestEnvironment } from 'jest-environment-node';
import { run } from './run';

export default class HostEnvironment extends TestEnvironment {
	override async setup() {
		await super.setup();
		this.global.hostRun = run;
	}
}
