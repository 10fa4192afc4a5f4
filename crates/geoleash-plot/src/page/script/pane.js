/** The room round a chart for its axes: on the left and at the top, and in all. */
const CORNER = [58, 6];
const MARGINS = [72, 42];
/** The room round a whole map for its labels and scale bar, if that is at most a fifth of the frame. */
const PADDING = 76;
/** The room between a tip and what it describes. */
const TIP_GAP = 16;
/** Two banks that are fewer pixels apart than this run together. */
const MERGED_GRAIN = 3;
/** A view zooms until about so many steps of its grid are in sight, when their rounding begins to show. */
const FEWEST_STEPS = 500;
/** A mark of fewer pixels than the first is too small to read, and is magnified to the second. */
const MARK_PIXELS = [40, 100];

/** One view. Its figure's paths are in steps of a grid, and `center` is the step in the middle of its frame. */
class Pane {
  constructor({ id, figures }) {
    this.figures = figures;
    this.root = byId(id);
    this.find = (selector) => this.root.querySelector(selector);
    this.all = (selector) => [...this.root.querySelectorAll(selector)];
    this.view = this.find(".view");
    this.dots = [];
    /** The zoom and the center at which each figure was left. */
    this.left = new Map();
    this.load(0);
    new ResizeObserver(() => this.draw()).observe(this.view);
    this.find(".legend").addEventListener("change", () => this.draw());
    for (const button of this.all("[data-zoom]")) {
      button.addEventListener("click", () => {
        // The middle of a winding river's map is dry land, so the buttons zoom in on what is picked.
        const factor = Number(button.dataset.zoom);
        if (factor > 1 && this.seesMark()) this.center = this.target;
        this.move(factor);
      });
    }
  }

  /** Shows one of its figures as it was left, or all of it at first. */
  load(index) {
    if (this.figure === this.figures[index]) return;
    this.left.set(this.figure, [this.zoom, this.center]);
    [this.zoom, this.center] = this.left.get(this.figures[index]) ?? [1];
    this.replace(this.figures[index]);
  }

  /** Shows another figure with the same zoom. */
  replace(figure) {
    const { heading, layers, legend, axes, size } = (this.figure = figure);
    this.find("h2").textContent = heading;
    this.find(".view > svg").setAttribute("aria-label", heading);
    this.find(".layers").innerHTML = layers;
    this.find(".legend").innerHTML = legend;
    this.graph = this.all(".graph").flatMap((path) => parse(path.getAttribute("d")));
    this.corner = axes ? CORNER : [0, 0];
    this.height = size[1];
    this.draw();
  }

  /** The frame's size in pixels. */
  get frame() {
    const margins = this.figure.axes ? MARGINS : [0, 0];
    return [this.view.clientWidth, this.view.clientHeight].map((side, k) => Math.max(side - margins[k], 90));
  }

  /** The pixels to a step, each way. */
  get scale() {
    const { frame, zoom, figure: { axes, size } } = this;
    if (this.graph.length) return [(frame[0] / size[0]) * zoom, frame[1] / this.height];
    if (axes) return AXES.map((k) => (frame[k] / size[k]) * zoom);
    const fit = Math.min(...AXES.map((k) => Math.max(frame[k] - PADDING, 0.8 * frame[k]) / size[k]));
    return [fit * zoom, fit * zoom];
  }

  /** From the grid to pixels in the frame. */
  project(point) {
    const { scale, frame } = this;
    return AXES.map((k) => (point[k] - this.center[k]) * scale[k] + frame[k] / 2);
  }

  unproject(pixel) {
    const { scale, frame } = this;
    return AXES.map((k) => (pixel[k] - frame[k] / 2) / scale[k] + this.center[k]);
  }

  /** Zooms about a pixel of the frame, and then moves by some pixels. */
  move(factor, about, by = [0, 0]) {
    const { scale: before, frame } = this;
    this.zoom = clamp(this.zoom * factor, 1, Math.max(Math.max(...this.figure.size) / FEWEST_STEPS, 8));
    const after = this.scale;
    const offset = AXES.map((k) => (about ? about[k] - frame[k] / 2 : 0));
    this.center = AXES.map((k) => this.center[k] + offset[k] / before[k] - (offset[k] + by[k]) / after[k]);
    this.draw();
  }

  /** Fits the upright axis of a zoomed profile to the part of its graph that is in sight. */
  fitHeight() {
    const { size } = this.figure;
    const [left, right] = [-1, 1].map((side) => this.center[0] + (side * size[0]) / this.zoom / 2);
    let [top, bottom] = [Infinity, -Infinity];
    for (const line of this.zoom > 1 ? this.graph : []) {
      line.forEach(([x, y], i) => {
        const [u, v] = line[i - 1] ?? [x, y];
        if (x < left || u > right) return;
        const ends = x === u ? [v, y] : [Math.max(u, left), Math.min(x, right)].map((at) => v + ((y - v) * (at - u)) / (x - u));
        [top, bottom] = [Math.min(top, ...ends), Math.max(bottom, ...ends)];
      });
    }
    if (top > bottom) [top, bottom] = [0, size[1]];
    // A level stretch is not blown up until the grid shows.
    this.height = Math.min(Math.max(1.25 * (bottom - top), FEWEST_STEPS / 2, size[1] / 500), size[1]);
    this.center[1] = clamp((top + bottom) / 2, this.height / 2, size[1] - this.height / 2);
  }

  draw() {
    const { axes, size, grain } = this.figure;
    if (this.zoom === 1) this.center = size.map((side) => side / 2);
    // A chart fills its frame; a map may be dragged until its edge is in the middle.
    const inset = size.map((side) => (axes ? side / this.zoom / 2 : 0));
    this.center = AXES.map((k) => clamp(this.center[k], inset[k], size[k] - inset[k]));
    if (this.graph.length) this.fitHeight();
    // The legend comes first, since the frame gets the room that it leaves.
    drawLayers(this);
    const { scale, frame, corner } = this;
    const box = { x: corner[0], y: corner[1], width: frame[0], height: frame[1] };
    for (const [key, value] of Object.entries(box)) this.find(".frame").setAttribute(key, value);
    this.find(".data").setAttribute("transform", `translate(${this.project([0, 0])}) scale(${scale})`);
    this.root.classList.toggle("zoomed", this.zoom > 1);
    this.root.classList.toggle("thin", grain !== null && grain * scale[0] < MERGED_GRAIN);
    const [under, over] = [this.find(".under"), this.find(".over")];
    under.replaceChildren();
    over.replaceChildren();
    if (axes) drawAxes(this, under, over);
    else drawMapFurniture(this, over);
    this.showTip(null);
  }

  /** Draws what is picked, as path data and some dots. */
  mark(line, dots) {
    this.find(".cursor.line").setAttribute("d", line);
    this.find(".cursor.dots").setAttribute("d", dots.map((dot) => `M${dot}l0 0`).join(""));
    this.dots = dots;
    this.target = AXES.map((k) => (dots[0][k] + dots.at(-1)[k]) / 2);
  }

  /** Whether the box round the mark's dots reaches into the frame. A profile's mark is a line from top to bottom. */
  seesMark() {
    const [frame, pixels] = [this.frame, this.dots.map((dot) => this.project(dot))];
    const reaches = (k) => pixels.some((pixel) => pixel[k] >= -1) && pixels.some((pixel) => pixel[k] <= frame[k] + 1);
    return reaches(0) && (this.graph.length > 0 || reaches(1));
  }

  /** Brings the mark into a zoomed view that has lost it. */
  follow() {
    if (this.seesMark()) return;
    this.center = this.target;
    this.draw();
  }

  /** Zooms a whole map in on a mark that is too small to see. */
  magnify() {
    const span = Math.max(this.figure.grain ?? 0, Math.hypot(...AXES.map((k) => this.dots[0][k] - this.dots.at(-1)[k])));
    const pixels = span * this.scale[0];
    if (this.zoom > 1 || !pixels || pixels >= MARK_PIXELS[0]) return;
    this.center = this.target;
    this.move(MARK_PIXELS[1] / pixels);
  }

  /** Puts a headline and its details beside a pixel of the frame, or with null takes them away. */
  showTip(words, pixel) {
    const tip = this.find(".tip");
    tip.hidden = !words;
    if (!words) return;
    words.forEach((text, k) => (tip.children[k].textContent = text));
    const [x, y] = AXES.map((k) => pixel[k] + this.corner[k]);
    // It keeps clear of the mark, and goes above, where no finger covers it, unless there is no room.
    const ends = this.figure.axes ? [y] : [y, ...this.dots.map((dot) => this.project(dot)[1])];
    const [above, below] = [Math.min(...ends) - tip.offsetHeight - TIP_GAP, Math.max(...ends) + TIP_GAP];
    tip.style.left = `${clamp(x - tip.offsetWidth / 2, 0, this.view.clientWidth - tip.offsetWidth)}px`;
    tip.style.top = `${above < 0 && below + tip.offsetHeight < this.view.clientHeight ? below : Math.max(above, 0)}px`;
  }
}

