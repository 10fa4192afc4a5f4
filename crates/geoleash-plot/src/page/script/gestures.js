/** A press that strays fewer pixels than this is a tap. */
const TAP = 8;

/** Lets the mouse and fingers zoom and pan a pane. `hover` and `tap` get a pixel of its frame, and `leave` nothing.
 * `tapped` comes when the browser is done with a tap, so that it may scroll the page. */
function listen(pane, { hover, tap, tapped, leave }) {
  const { view } = pane;
  const pixel = (event) => {
    const box = view.getBoundingClientRect();
    return [event.clientX - box.left - pane.corner[0], event.clientY - box.top - pane.corner[1]];
  };
  const turn = (event) => {
    // Where the page scrolls, the wheel is left to it until the view is zoomed. A touchpad's pinch comes with Ctrl.
    const scrolls = document.documentElement.scrollHeight > 1.2 * innerHeight;
    if (!event.ctrlKey && pane.zoom === 1 && (scrolls || event.deltaY > 0)) return;
    event.preventDefault();
    pane.move(Math.exp(-event.deltaY * (event.deltaMode ? 0.08 : 0.003)), pixel(event));
  };
  view.addEventListener("wheel", turn, { passive: false });
  view.addEventListener("dblclick", (event) => pane.move(2, pixel(event)));

  const pointers = new Map();
  // Where the press began, for as long as it may be a tap.
  let press = null;
  view.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    view.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, pixel(event));
    press = pointers.size === 1 ? pixel(event) : null;
  });
  view.addEventListener("pointermove", (event) => {
    const [from, to] = [pointers.get(event.pointerId), pixel(event)];
    if (!from) return hover(to);
    if (press && Math.hypot(to[0] - press[0], to[1] - press[1]) < TAP) return;
    press = null;
    const other = [...pointers.values()].find((point) => point !== from);
    pointers.set(event.pointerId, to);
    // A whole view has nowhere to go, so a drag across it picks. One down it is the start of a scroll.
    if (!other && pane.zoom === 1) return Math.abs(to[0] - from[0]) > Math.abs(to[1] - from[1]) && tap(to);
    const spread = (point) => Math.hypot(point[0] - other[0], point[1] - other[1]) + 1;
    const by = AXES.map((k) => (to[k] - from[k]) / pointers.size);
    pane.move(other ? spread(to) / spread(from) : 1, other && AXES.map((k) => (from[k] + other[k]) / 2), by);
  });
  view.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && press) tap(press);
  });
  view.addEventListener("click", () => press && tapped?.());
  view.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  view.addEventListener("pointerleave", (event) => event.pointerType === "touch" || leave());
}

