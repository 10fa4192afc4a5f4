// What the charts share that the script makes for each stop.

const extent = (numbers) => [Math.min, Math.max].map((pick) => numbers.reduce((a, b) => pick(a, b)));
const stroke = (d, color, width, name) => `<path class="${name}" d="${d}" fill="none" stroke="${color}" stroke-width="${width}"/>`;
const dotData = (points) => points.map((point) => `M${point}l0 0`).join("");
const lineData = (points) => `M${points[0]}l${points.map((point, i) => AXES.map((k) => point[k] - (points[i - 1] ?? point)[k])).join(" ")}`;
const entry = (sample, key) => `<label data-total="0"><svg viewBox="0 -6 20 12">${sample}</svg>${key}<small></small></label>`;
const withUnit = (value, step) => `${fixed(value, step)} ${data.unit ?? ""}`.trim();

/** A point in the steps of a chart's grid, whose y runs down. */
const onGrid = (point, ranges, steps) =>
  ranges.map(([low, high], k) => Math.round((steps * (k ? high - point[k] : point[k] - low)) / (high - low)));

