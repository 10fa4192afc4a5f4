// What stands round a view's lines, and depends on its size and zoom.

/** About so many pixels lie between the ticks of each axis. */
const TICK_GAPS = [130, 80];

function drawAxes(pane, under, over) {
  const { scale, frame, corner, center, figure } = pane;
  const [left, top] = corner;
  const bottom = top + frame[1];
  figure.axes.forEach(({ name, range, ticks = roundTicks }, k) => {
    // The grid's y runs down.
    const [start, end] = k ? [range[1], range[0]] : range;
    const reading = (step) => start + ((end - start) * step) / figure.size[k];
    const [first, last] = [-1, 1].map((side) => reading(center[k] + (side * frame[k]) / scale[k] / 2));
    const [low, high] = [Math.min(first, last), Math.max(first, last)];
    for (const [value, label] of ticks(low, high, Math.max(frame[k] / TICK_GAPS[k], 2))) {
      const at = corner[k] + ((value - first) / (last - first)) * frame[k];
      add(under, "path", { d: k ? `M${left - 4} ${at}h${frame[0] + 4}` : `M${at} ${top}V${bottom + 4}`, stroke: "#dde3e9" });
      const place = k ? { x: left - 7, y: at + 4, "text-anchor": "end" } : { x: at, y: bottom + 16, "text-anchor": "middle" };
      add(under, "text", place, label);
    }
    const transform = k ? `translate(11 ${top + frame[1] / 2}) rotate(-90)` : `translate(${left + frame[0] / 2} ${bottom + 32})`;
    add(under, "text", { transform, class: "name", "text-anchor": "middle" }, name);
  });
  add(over, "rect", { x: left, y: top, width: frame[0], height: frame[1], fill: "none", stroke: "#98a4b0" });
}

/** The labels, the scale bar and the north arrow. */
function drawMapFurniture(pane, over) {
  const [width, height] = pane.frame;
  for (const { text, at, toward } of pane.figure.labels) {
    const [x, y] = pane.project(at);
    add(over, "text", { x: x + 20 * toward[0], y: y - 12 * toward[1] + 4, "text-anchor": "middle" }, text);
  }
  const pixel = pane.figure.step / pane.scale[0];
  const length = roundDown(Math.min(200, width * 0.45) * pixel);
  const bar = { x: 6, y: height - 12, width: length / pixel, height: 4, stroke: "#1c2733" };
  add(over, "rect", { ...bar, fill: "#fff", class: "scale" });
  add(over, "rect", { ...bar, fill: "#1c2733", width: bar.width / 2 });
  add(over, "text", { x: bar.width + 13, y: height - 6, class: "name scale" }, roundLength(length));
  if (data.north) {
    add(over, "path", { d: `M${width - 12} ${height - 26}l6 20-6-5-6 5z`, fill: "#1c2733" });
    add(over, "text", { x: width - 31, y: height - 6, class: "name" }, "N");
  }
}

/** Shows the layers that are ticked and have room at this scale, and says in the legend how much of each that is. */
function drawLayers(pane) {
  const scale = pane.scale[0];
  const entries = pane.all(".legend label").map((label) => ({ label, isOn: label.control?.checked ?? true, drawn: 0 }));
  for (const { style, dataset } of pane.all("[data-from]")) {
    const entry = entries[dataset.key] ?? { isOn: true, drawn: 0 };
    const hasRoom = Number(dataset.from) <= scale && scale < Number(dataset.below ?? Infinity);
    style.display = entry.isOn && hasRoom ? "" : "none";
    if (hasRoom) entry.drawn += Number(dataset.count);
    // A stand-in that has given way to what it stood for is not missing.
    entry.isSpent = (entry.isSpent ?? true) && "below" in dataset && !hasRoom;
  }
  for (const { label, isOn, drawn, isSpent } of entries) {
    const [note, total] = [label.querySelector("small"), Number(label.dataset.total)];
    label.classList.toggle("absent", !drawn && total > 0);
    label.style.visibility = isSpent ? "hidden" : "";
    // A note never gives its room back, or the legend would wrap anew and resize the view in the middle of a zoom.
    if (isSpent || (drawn === total && !note.textContent)) continue;
    if (!isOn) note.textContent = "(off)";
    else if (drawn === total) note.textContent = "(drawn in full)";
    else note.textContent = drawn ? `(${fixed(drawn)} of ${fixed(total)} drawn)` : "(zoom in to see)";
    note.style.minWidth = `${note.getBoundingClientRect().width}px`;
  }
}

