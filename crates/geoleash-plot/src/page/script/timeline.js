// The picked path through time: its chart, its points on the map, and the line of one date.

/** The steps of the chart's grid each way, and the share of its range that is left free round the positions. */
const TIME_GRID = 100_000;
const TIME_MARGINS = [0.03, 0.08];
/** From the first date to the last. They darken, and have neither the red nor the blue of the map. */
const DATE_COLORS = ["#d9c520", "#9bc53d", "#55ac55", "#27896a", "#17604f", "#0b2f27"];
/** A flagged position is a ring in one of these. */
const FLAG_COLORS = ["#e0218a", "#1c2733", "#e07b00"];
/** More dots than these are drawn smaller. */
const FEW_DOTS = 60;

const ring = (d, color, name) => stroke(d, color, 9, name) + stroke(d, "#fff", 5, "");

class Timeline {
  constructor(map) {
    const { dates, flags, trend } = data.timeline;
    this.map = map;
    this.dates = dates.map(([name, time, lines]) => ({ name, time, lines }));
    this.period = extent(this.dates.map((date) => date.time));
    /** The date on show, and the last one that was chosen outright. */
    [this.picked, this.chosen] = [null, null];
    this.legend = [
      entry([0, 2, 5].map((shade, i) => stroke(`M${3 + 7 * i} 0h0`, DATE_COLORS[shade], 6, "")).join(""), "Early to late, also on the map"),
      trend ? entry(stroke("M1 0h18", "#1c2733", 2, ""), trend) : "",
      ...flags.map((flag, k) => entry(ring("M14 0h0", FLAG_COLORS[k], ""), flag)),
    ].join("");
    this.pane = new Pane({ id: "time", figures: [this.figure(0)] });
    map.find(".layers").insertAdjacentHTML("afterend", '<path class="date halo"/><path class="date"/>');
    map.find(".data").insertAdjacentHTML("beforeend", '<g class="visits"></g><path class="date visit"/>');
    map.view.insertAdjacentHTML("beforeend", '<p id="dated" hidden></p>');
    this.pane.find("h2").insertAdjacentHTML("afterend", '<select id="date" autocomplete="off" aria-label="The date to show on the map"></select>');

    this.listed = [null, ...[...this.dates].sort((a, b) => a.time - b.time)];
    for (const date of this.listed) byId("date").add(new Option(date?.name ?? "Choose a date"));
    byId("date").addEventListener("change", () => this.showDate((this.chosen = this.listed[byId("date").selectedIndex])));
    const point = (pixel) => {
      const [at, scale] = [this.pane.unproject(pixel), this.pane.scale];
      const visit = nearest(this.visits, (visit) => distance(at, [visit.reading], scale));
      this.showDate(visit.date);
      this.pane.showTip([visit.date.name, visit.words], this.pane.project(visit.reading));
      return visit.date;
    };
    listen(this.pane, { hover: point, tap: (pixel) => (this.chosen = point(pixel)), leave: () => this.showDate(this.chosen) });
  }

  /** The visits of a stop, in order of time. */
  unpackVisits({ heads, positions, unit, points, step }) {
    const { flags } = data.timeline;
    const [lengths, places, kinds] = [unpackSums(positions, unit), unpackPoints(points, step), flags.length + 1];
    let index = 0;
    return unpack(heads).map((head, i) => {
      const gap = Math.floor(head / 2 / kinds);
      const [flag, counts] = [Math.floor(head / 2) - gap * kinds - 1, head % 2 !== 0];
      const position = lengths[i];
      const length = ["−", "", "+"][Math.sign(position) + 1] + withUnit(Math.abs(position), unit);
      const words = [length, flags[flag]?.toLowerCase(), counts ? "" : "not counted"].filter(Boolean).join(", ");
      return { date: this.dates[(index += gap)], position, point: places[i], flag, counts, words };
    });
  }

  /** The dots of the visits, at their `point` of the map or their `reading` of the chart. */
  dots(where, name) {
    const [first, last] = this.period;
    const shade = ({ date }) => Math.round(((date.time - first) / (last - first)) * (DATE_COLORS.length - 1));
    const of = (belongs) => dotData(this.visits.filter(belongs).map((visit) => visit[where]));
    const width = this.visits.length > FEW_DOTS ? 4 : 8;
    const plain = DATE_COLORS.map((color, k) => stroke(of((visit) => visit.flag < 0 && shade(visit) === k), color, width, `plain ${name}`));
    const flagged = data.timeline.flags.map((_, k) => ring(of((visit) => visit.flag === k), FLAG_COLORS[k], `flagged ${name}`));
    return [...plain, ...flagged].join("");
  }

  /** Unpacks the visits of a stop, and makes their chart. */
  figure(index) {
    const course = data.timeline.courses[index];
    this.visits = this.unpackVisits(course);
    const counted = this.visits.filter((visit) => visit.counts).map(({ date, position }) => [date.time, position]);
    // A least-squares line goes through the mean of its points.
    const mean = AXES.map((k) => counted.reduce((sum, point) => sum + point[k], 0) / counted.length);
    const trend = course.trend === null ? [] : [counted[0], counted.at(-1)].map(([time]) => [time, mean[1] + course.trend * (time - mean[0])]);
    const heights = extent([...this.visits.map((visit) => visit.position), ...trend.map((end) => end[1])]);
    const ranges = [this.period, heights].map(([low, high], k) => {
      const margin = TIME_MARGINS[k] * (high - low) || 1;
      return [low - margin, high + margin];
    });
    const place = (point) => onGrid(point, ranges, TIME_GRID);
    for (const visit of this.visits) visit.reading = place([visit.date.time, visit.position]);
    const layers = stroke(lineData(counted.map(place)), "#b8c2cc", 0.7, "graph") + this.dots("reading", "graph");
    return {
      heading: "Position through time",
      layers: layers + (trend.length ? stroke(lineData(trend.map(place)), "#1c2733", 2, "trend") : ""),
      legend: this.legend,
      size: [TIME_GRID, TIME_GRID],
      grain: null,
      axes: [
        data.timeline.trend ? { name: "Date", range: ranges[0], ticks: calendarTicks } : { name: "Survey", range: ranges[0], ticks: wholeTicks },
        { name: data.timeline.axis, range: ranges[1] },
      ],
    };
  }

  show(stop) {
    if (stop !== this.stop) this.pane.replace(this.figure((this.stop = stop).index));
    this.map.find(".visits").innerHTML = this.dots("point", "");
    this.showDate(this.chosen);
  }

  /** Brings out the line of a date on the map, and its visits in both views; or with null none. */
  showDate(date) {
    const visits = this.visits.filter((visit) => visit.date === date);
    if (date !== this.picked) {
      const lines = date?.lines.map((line) => lineData(unpackPoints(line, data.timeline.step))) ?? [];
      for (const path of this.map.all(".date:not(.visit)")) path.setAttribute("d", lines.join(""));
    }
    this.picked = date;
    this.map.find(".date.visit").setAttribute("d", dotData(visits.map((visit) => visit.point)));
    this.pane.find(".cursor.dots").setAttribute("d", dotData(visits.map((visit) => visit.reading)));
    [this.pane.dots, this.pane.target] = [visits.map((visit) => visit.reading), visits[0]?.reading];
    Object.assign(byId("dated"), { hidden: !date, textContent: date?.name ?? "" });
    byId("date").selectedIndex = this.listed.indexOf(date);
    this.pane.showTip(null);
  }
}

