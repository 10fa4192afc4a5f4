// The ticks of an axis from `low` to `high`, each as its value and its label. There are about `count`, or somewhat more.

const DAY = 86_400_000;

const multiples = (low, high, step) => {
  const first = Math.ceil(low / step - 1e-6);
  return Array.from({ length: Math.floor(high / step + 1e-6) - first + 1 }, (_, n) => (first + n) * step);
};

function roundTicks(low, high, count) {
  const step = roundDown((high - low) / count);
  return multiples(low, high, step).map((value) => [value, fixed(value, step)]);
}

function wholeTicks(low, high, count) {
  return multiples(low, high, Math.max(roundDown((high - low) / count), 1)).map((value) => [value, String(value + 0)]);
}

/** Years; or on a short axis the first days of months, or days. */
function calendarTicks(low, high, count) {
  const months = (12 * (high - low)) / count;
  if (high - low >= 2) return wholeTicks(low, high, count);
  const start = (year, month = 0) => new Date(0).setUTCFullYear(year, month);
  const instant = (time, year = Math.floor(time)) => start(year) + (time - year) * (start(year + 1) - start(year));
  const tick = (at, letters) => {
    const year = new Date(at).getUTCFullYear();
    return [year + (at - start(year)) / (start(year + 1) - start(year)), new Date(at).toISOString().slice(0, letters)];
  };
  if (months < 0.75) return multiples(instant(low), instant(high), DAY * Math.ceil(30 * months)).map((at) => tick(at, 10));
  const step = [6, 3, 2].find((step) => step <= 1.5 * months) ?? 1;
  const ticks = multiples(12 * low - 1, 12 * high + 1, step).map((month) => tick(start(0, month), 7));
  return ticks.filter(([time]) => low <= time && time <= high);
}

