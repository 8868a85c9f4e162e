import { script } from './n8n/script';
import { Tour } from './tour/Tour';

const tour = new Tour();

script(
	async () => {
		await tour.open();
		await tour.n8n.process.ended;
		throw new Error(`n8n has ended. Its log is ${tour.n8n.session.logFile}`);
	},
	() => tour.close(),
);
