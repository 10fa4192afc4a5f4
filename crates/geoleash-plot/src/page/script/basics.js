"use strict";

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const AXES = [0, 1];

/** The largest of 1, 2 and 5 times a power of ten that is at most `limit`. */
function roundDown(limit) {
  const power = 10 ** Math.floor(Math.log10(limit));
  return [5, 2].map((digit) => digit * power).find((step) => step <= limit) ?? power;
}

/** With as many decimals as `step` has. */
function fixed(value, step = 1) {
  const digits = clamp(-Math.floor(Math.log10(step) + 1e-9), 0, 20);
  return (value + 0).toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });
}

/** A round length with its unit. */
function roundLength(value) {
  if (data.unit === "m" && value >= 1000) return `${fixed(value / 1000)} km`;
  return `${value < 1e-4 || value >= 1e7 ? value.toExponential(0) : fixed(value, value)} ${data.unit ?? ""}`.trim();
}

function add(parent, name, attributes, text = "") {
  const element = parent.appendChild(document.createElementNS(parent.namespaceURI, name));
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.textContent = text;
}

/** The lines of some path data, each as its points. */
function parse(pathData) {
  return pathData.split("M").slice(1).map((line) => {
    const moves = line.match(/-?\d+/g).map(Number);
    const points = [moves.slice(0, 2)];
    for (let i = 2; i < moves.length; i += 2) points.push(AXES.map((k) => points.at(-1)[k] + moves[i + k]));
    return points;
  });
}

/** The distance from a point to a line, or to a single point, with `scale` pixels to a unit each way. */
function distance([x, y], line, [across, down]) {
  let least = Infinity;
  line.forEach((to, i) => {
    const from = line[i - 1] ?? to;
    const [u, v] = [(x - from[0]) * across, (y - from[1]) * down];
    const [du, dv] = [(to[0] - from[0]) * across, (to[1] - from[1]) * down];
    const share = clamp((u * du + v * dv) / (du * du + dv * dv || 1), 0, 1);
    least = Math.min(least, Math.hypot(u - share * du, v - share * dv));
  });
  return least;
}

/** The item whose `gap` is least, if that is within `reach`. */
function nearest(items, gap, reach = Infinity) {
  let best = null;
  for (const item of items) {
    const found = gap(item);
    if (found < reach) [best, reach] = [item, found];
  }
  return best;
}

