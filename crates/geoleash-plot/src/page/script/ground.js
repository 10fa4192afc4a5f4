// The ground under the picked section.

/** The steps of the chart's grid each way, and the share of its heights that is left free above and below them. */
const GROUND_GRID = 100_000;
const GROUND_MARGIN = 0.1;
const GROUND_COLORS = { line: "#6b4f2a", earth: "#efe3c2", bank: "#1a5fa6" };

class Ground {
  constructor() {
    this.pane = new Pane({ id: "ground", figures: [this.figure(null)] });
    const point = (pixel) => {
      const [x] = this.pane.unproject(pixel);
      const vertex = nearest(this.vertices, ({ reading }) => Math.abs(reading[0] - x));
      if (!vertex) return;
      this.pane.mark("", [vertex.reading]);
      this.pane.showTip(vertex.words(), this.pane.project(vertex.reading));
    };
    listen(this.pane, { hover: point, tap: point, leave: () => this.unmark() });
  }

  /** Unpacks the ground of a section, and makes its chart. */
  figure(packed) {
    const chart = { heading: "No ground under this line", layers: "", legend: "", size: [GROUND_GRID, GROUND_GRID], grain: null };
    this.vertices = [];
    if (!packed) return { ...chart, axes: data.ground.axes.map((name) => ({ name, range: [0, 1], ticks: () => [] })) };

    const [length, banks, steps, isThinned, texts] = packed;
    const runs = texts.map((text) => unpackPoints(text, 1).map((point) => AXES.map((k) => point[k] * steps[k])));
    const [low, high] = extent(runs.flat().map((point) => point[1]));
    const margin = GROUND_MARGIN * (high - low) || 1;
    const ranges = [[0, length], [low - margin, high + margin]];
    const place = (point) => onGrid(point, ranges, GROUND_GRID);
    const words = (point) => [`Height ${withUnit(point[1], steps[1])}`, `at offset ${withUnit(point[0], steps[0])}`];
    this.vertices = runs.flat().map((point) => ({ reading: place(point), words: () => words(point) }));

    const lines = runs.map((run) => run.map(place));
    const { line, earth, bank } = GROUND_COLORS;
    const fill = lines.map((points) => `${lineData(points)}V${GROUND_GRID}H${points[0][0]}z`).join("");
    const uprights = banks.map((offset) => `M${place([offset, 0])[0]} 0V${GROUND_GRID}`).join("");
    return {
      ...chart,
      heading: "Ground, looking downstream",
      layers: `<path d="${fill}" fill="${earth}"/>${stroke(uprights, bank, 1.2, "banks")}${stroke(lines.map(lineData).join(""), line, 1.5, "graph")}`,
      legend: [
        entry(stroke("M1 0h18", line, 1.5, ""), `Ground, lowest at ${fixed(low, steps[1])}`),
        entry(stroke("M6 -6v12M14 -6v12", bank, 1.2, ""), "Banks"),
        isThinned ? "<small>Simplified</small>" : "",
      ].join(""),
      axes: data.ground.axes.map((name, k) => ({ name, range: ranges[k] })),
    };
  }

  unmark() {
    this.pane.find(".cursor.dots").setAttribute("d", "");
    this.pane.dots = [];
    this.pane.showTip(null);
  }

  show(stop) {
    if (stop === this.stop) return;
    this.stop = stop;
    this.pane.replace(this.figure(stop.track.number === 0 && data.ground.sections[stop.index]));
    this.unmark();
  }
}

