import { script } from './n8n/script';
import { Tour } from './tour/Tour';

const tour = new Tour();

script(
	async () => {
		await tour.open();
		await tour.untilN8nEnds();
	},
	() => tour.close(),
);
