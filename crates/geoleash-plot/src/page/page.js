"use strict";

const data = JSON.parse(document.getElementById("data").textContent);
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const AXES = [0, 1];

/** The largest of 1, 2 and 5 times a power of ten that is at most `limit`. */
function roundDown(limit) {
  const power = 10 ** Math.floor(Math.log10(limit));
  return [5, 2].map((digit) => digit * power).find((step) => step <= limit) ?? power;
}

function fixed(value, step) {
  const digits = clamp(-Math.floor(Math.log10(step) + 1e-9), 0, 20);
  return (value + 0).toLocaleString("en", { minimumFractionDigits: digits, maximumFractionDigits: digits });
}

/** A round length with its unit. */
function roundLength(value) {
  if (data.unit === "m" && value >= 1000) return `${fixed(value / 1000, 1)} km`;
  return `${value < 1e-4 || value >= 1e7 ? value.toExponential(0) : fixed(value, value)} ${data.unit ?? ""}`.trim();
}

function add(parent, name, attributes, text = "") {
  const element = parent.appendChild(document.createElementNS(parent.namespaceURI, name));
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.textContent = text;
}

/** One view. Its paths are in steps of a grid of `size`, and `center` is the step in the middle of its frame. */
class Pane {
  constructor(facts) {
    Object.assign(this, facts);
    this.root = document.getElementById(this.id);
    this.find = (selector) => this.root.querySelector(selector);
    this.view = this.find(".view");
    this.layers = [...this.root.querySelectorAll("[data-from]")];
    this.corner = this.axes ? [58, 6] : [0, 0];
    this.zoom = 1;
    this.center = this.size.map((side) => side / 2);
    this.listen();
    this.draw();
  }

  /** The frame's size in pixels. */
  get frame() {
    const margins = this.axes ? [72, 42] : [0, 0];
    return [this.view.clientWidth, this.view.clientHeight].map((side, k) => Math.max(side - margins[k], 90));
  }

  /** The pixels to a step, each way. The profile keeps its height. */
  get scale() {
    const frame = this.frame;
    if (this.axes) return AXES.map((k) => (frame[k] / this.size[k]) * (k && this.id === "profile" ? 1 : this.zoom));
    const fit = Math.min((frame[0] - 76) / this.size[0], (frame[1] - 76) / this.size[1]);
    return [fit * this.zoom, fit * this.zoom];
  }

  /** From the grid to pixels in the frame. */
  project(point) {
    const { scale, frame } = this;
    return AXES.map((k) => (point[k] - this.center[k]) * scale[k] + frame[k] / 2);
  }

  /** Zooms about a pixel of the frame, as far as the grid is fine enough, and then moves by some pixels. */
  move(factor, about, by = [0, 0]) {
    const { scale: before, frame } = this;
    this.zoom = clamp(this.zoom * factor, 1, Math.max(Math.max(...this.size) / 500, 8));
    const after = this.scale;
    const offset = AXES.map((k) => (about ? about[k] - frame[k] / 2 : 0));
    this.center = AXES.map((k) => this.center[k] + offset[k] / before[k] - (offset[k] + by[k]) / after[k]);
    this.draw();
  }

  listen() {
    new ResizeObserver(() => this.draw()).observe(this.view);
    this.find(".legend").addEventListener("change", () => this.draw());
    for (const button of this.root.querySelectorAll("[data-zoom]")) {
      button.addEventListener("click", () => {
        // The middle of a winding river's map is dry land, so the buttons zoom in on the leash.
        const factor = Number(button.dataset.zoom);
        if (this.zoom * factor <= 1) this.center = this.size.map((side) => side / 2);
        else if (factor > 1 && this.sees(this.target)) this.center = this.target;
        this.move(factor);
      });
    }
    const pixel = (event) => {
      const box = this.view.getBoundingClientRect();
      return [event.clientX - box.left - this.corner[0], event.clientY - box.top - this.corner[1]];
    };
    const turn = (event) => {
      event.preventDefault();
      this.move(Math.exp(-event.deltaY * (event.deltaMode ? 0.08 : 0.003)), pixel(event));
    };
    this.view.addEventListener("wheel", turn, { passive: false });
    this.view.addEventListener("dblclick", (event) => this.move(2, pixel(event)));

    const pointers = new Map();
    this.view.addEventListener("pointerdown", (event) => {
      if (event.button !== 0) return;
      this.view.setPointerCapture(event.pointerId);
      pointers.set(event.pointerId, pixel(event));
    });
    this.view.addEventListener("pointermove", (event) => {
      const [from, to] = [pointers.get(event.pointerId), pixel(event)];
      if (!from) return;
      const other = [...pointers.values()].find((point) => point !== from);
      const spread = (point) => Math.hypot(point[0] - other[0], point[1] - other[1]) + 1;
      pointers.set(event.pointerId, to);
      const by = AXES.map((k) => (to[k] - from[k]) / pointers.size);
      this.move(other ? spread(to) / spread(from) : 1, other && AXES.map((k) => (from[k] + other[k]) / 2), by);
    });
    for (const end of ["pointerup", "pointercancel"]) {
      this.view.addEventListener(end, (event) => pointers.delete(event.pointerId));
    }
  }

  draw() {
    const { scale, frame, corner } = this;
    // A chart fills its frame; a map may be dragged until its edge is in the middle.
    const inset = AXES.map((k) => (this.axes ? frame[k] / scale[k] / 2 : 0));
    this.center = AXES.map((k) => clamp(this.center[k], inset[k], this.size[k] - inset[k]));
    const box = { x: corner[0], y: corner[1], width: frame[0], height: frame[1] };
    for (const [key, value] of Object.entries(box)) this.find(".frame").setAttribute(key, value);
    this.find(".data").setAttribute("transform", `translate(${this.project([0, 0])}) scale(${scale})`);
    this.root.classList.toggle("zoomed", this.zoom > 1);
    this.root.classList.toggle("thin", !this.axes && this.grain * scale[0] < 3);

    const off = [...this.root.querySelectorAll("input:not(:checked)")].map((input) => input.value);
    for (const { style, dataset } of this.layers) {
      style.display = off.includes(dataset.key) || Number(dataset.from) > scale[0] ? "none" : "";
    }
    const [under, over] = [this.find(".under"), this.find(".over")];
    under.replaceChildren();
    over.replaceChildren();
    if (this.axes) {
      AXES.forEach((k) => this.drawAxis(k, under));
      add(over, "rect", { ...box, fill: "none", stroke: "#98a4b0" });
    } else {
      this.drawMapFurniture(over);
    }
  }

  /** The reading on axis `k` of a step of the grid, whose y runs down. */
  reading(k, step) {
    return this.axes[k].end * (k ? 1 - step / this.size[k] : step / this.size[k]);
  }

  drawAxis(k, parent) {
    const { scale, frame, corner: [left, top] } = this;
    const { name, unit } = this.axes[k];
    const [first, last] = [-1, 1].map((side) => this.reading(k, this.center[k] + (side * frame[k]) / scale[k] / 2));
    const [low, high] = [Math.min(first, last), Math.max(first, last)];
    const step = roundDown((high - low) / Math.max(frame[k] / (k ? 80 : 130), 1.5));
    const bottom = top + frame[1];
    for (let n = Math.ceil(low / step - 1e-6); n <= high / step + 1e-6; n++) {
      const at = this.corner[k] + ((n * step - first) / (last - first)) * frame[k];
      add(parent, "path", { d: k ? `M${left - 4} ${at}h${frame[0] + 4}` : `M${at} ${top}V${bottom + 4}`, stroke: "#dde3e9" });
      const place = k ? { x: left - 7, y: at + 4, "text-anchor": "end" } : { x: at, y: bottom + 16, "text-anchor": "middle" };
      add(parent, "text", place, fixed(n * step, step));
    }
    const transform = k ? `translate(11 ${top + frame[1] / 2}) rotate(-90)` : `translate(${left + frame[0] / 2} ${bottom + 32})`;
    add(parent, "text", { transform, class: "name", "text-anchor": "middle" }, `${name} (${unit})`);
  }

  drawMapFurniture(parent) {
    const [width, height] = this.frame;
    for (const { text, at, toward } of this.labels) {
      const [x, y] = this.project(at);
      add(parent, "text", { x: x + 20 * toward[0], y: y - 12 * toward[1] + 4, "text-anchor": "middle" }, text);
    }
    const pixel = this.step / this.scale[0];
    const length = roundDown(Math.min(200, width * 0.45) * pixel);
    const bar = { x: 6, y: height - 12, width: length / pixel, height: 4, stroke: "#1c2733" };
    add(parent, "rect", { ...bar, fill: "#fff", class: "scale" });
    add(parent, "rect", { ...bar, fill: "#1c2733", width: bar.width / 2 });
    add(parent, "text", { x: bar.width + 13, y: height - 6, class: "name scale" }, roundLength(length));
    if (data.north) {
      add(parent, "path", { d: `M${width - 12} ${height - 26}l6 20-6-5-6 5z`, fill: "#1c2733" });
      add(parent, "text", { x: width - 31, y: height - 6, class: "name" }, "N");
    }
  }

  sees(point) {
    const frame = this.frame;
    return this.project(point).every((pixel, k) => pixel >= -1 && pixel <= frame[k] + 1);
  }

  /** Draws the leash as a line and some dots, and follows it if it leaves a zoomed view. */
  mark(line, dots) {
    this.find(".cursor.line").setAttribute("d", line);
    this.find(".cursor.dots").setAttribute("d", dots.map((dot) => `M${dot}l0 0`).join(""));
    this.target = AXES.map((k) => (dots[0][k] + dots.at(-1)[k]) / 2);
    if (this.zoom > 1 && !this.sees(this.target)) {
      this.center = this.target;
      this.draw();
    }
  }
}

const [map, profile, ...diagrams] = data.panes.map((facts) => new Pane(facts));
const [slider, play] = ["walk", "play"].map((id) => document.getElementById(id));

function show(index) {
  const [leash, length, [a, b, station, height]] = data.stops[index];
  slider.value = index;
  const moves = leash.match(/-?\d+/g).map(Number);
  const end = AXES.map((k) => moves.reduce((sum, move, i) => (i % 2 === k ? sum + move : sum), 0));
  map.mark(leash, [moves.slice(0, 2), end]);
  profile.mark(`M${station} 0V${profile.size[1]}`, [[station, Math.max(height, 0)]]);
  for (const pane of diagrams) {
    const [x, y] = [a, b].map((step, k) => (step * pane.size[k]) / diagrams[0].size[k]);
    pane.mark(`M0 ${y}H${x}V${pane.size[1]}`, [[x, y]]);
  }
  const along = [a, b].map((step, k) => {
    const { end, unit } = diagrams[0].axes[k];
    return `${"ab"[k]} at ${fixed(diagrams[0].reading(k, step), end / 1000)}${unit === "input units" ? "" : ` ${unit}`}`;
  });
  document.getElementById("leash").textContent = `Leash ${length}`;
  document.getElementById("place").textContent = along.join(", ");
  slider.setAttribute("aria-valuetext", `Leash ${length}, ${along.join(", ")}`);
}

let animation = null;

function stop() {
  cancelAnimationFrame(animation);
  animation = null;
  play.textContent = "Play";
}

play.addEventListener("click", () => {
  if (animation !== null) return stop();
  const last = data.stops.length - 1;
  const [from, since] = [slider.valueAsNumber % last, performance.now()];
  const advance = () => {
    const index = Math.min(from + Math.floor((performance.now() - since) * 0.06), last);
    show(index);
    if (index < last) animation = requestAnimationFrame(advance);
    else stop();
  };
  play.textContent = "Pause";
  advance();
});
slider.addEventListener("input", () => {
  stop();
  show(slider.valueAsNumber);
});
document.getElementById("bottleneck").addEventListener("click", () => {
  stop();
  show(data.bottleneck);
});
show(Math.floor(data.stops.length / 4));
