/** One panel of the chart: the same work done in several ways. Less is better. */
export interface Comparison {
	title: string;
	bars: { label: string; ms: number; isOurs?: boolean }[];
}

const WIDTH = 720;
const MARGIN = 16;
const BARS_X = 270;
const LONGEST_BAR = 370;
const ROW = 22;
const PANEL_GAP = 14;

// The chart brings its own background, since a page's theme can differ from the system's.
const STYLE = `
	text { font: 13px system-ui, sans-serif; fill: #1f2328 }
	.title { font-weight: 600 } .page { fill: #fff } .other { fill: #8c959f } .ours { fill: #0969da }
	@media (prefers-color-scheme: dark) {
		text { fill: #e6edf3 } .page { fill: #0d1117 } .other { fill: #6e7681 } .ours { fill: #4493f8 }
	}`;

const duration = (ms: number) =>
	ms < 1000 ? `${ms.toFixed(0)} ms` : `${(ms / 1000).toFixed(1)} s`;

/** An SVG of bars. Each panel has its own scale, which starts at zero. */
export function drawChart(comparisons: Comparison[]) {
	const shapes: string[] = [];
	let y = 0;
	for (const { title, bars } of comparisons) {
		y += ROW + PANEL_GAP;
		shapes.push(`<text class="title" x="${MARGIN}" y="${y}">${title}</text>`);
		const longest = Math.max(...bars.map(({ ms }) => ms));
		for (const { label, ms, isOurs } of bars) {
			y += ROW;
			const width = Math.ceil((ms / longest) * LONGEST_BAR);
			shapes.push(
				`<text x="${MARGIN}" y="${y}">${label}</text>`,
				`<rect class="${isOurs ? 'ours' : 'other'}" x="${BARS_X}" y="${y - 12}" width="${width}" height="15" rx="2"/>`,
				`<text x="${BARS_X + width + 6}" y="${y}">${duration(ms)}</text>`,
			);
		}
	}
	const height = y + ROW;
	return [
		`<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${height}" viewBox="0 0 ${WIDTH} ${height}" role="img">`,
		'<title>This package, in blue, beside other ways to do the same work. Shorter is better.</title>',
		`<style>${STYLE}\n</style>`,
		`<rect class="page" width="${WIDTH}" height="${height}" rx="6"/>`,
		...shapes,
		'</svg>\n',
	].join('\n');
}
