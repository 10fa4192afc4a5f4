// One stop of one track is picked at any time, and every view and control shows that one.

/** The pointer picks what is within so many pixels. A tap picks the nearest, however far. */
const REACH = 32;
/** Play takes about so many seconds for a track, at between so many stops a second. */
const PLAY_SECONDS = 10;
const PLAY_RATES = [5, 60];

const panes = data.panes.map((pane) => new Pane(pane));
const [map, profile, ...diagrams] = panes;
const timeline = data.timeline && new Timeline(map);
const ground = data.ground && new Ground();
const [slider, play, chooser] = ["walk", "play", "track"].map(byId);
const tracks = data.tracks.map((track, number) => ({ ...track, number }));
for (const track of tracks) {
  track.stops = track.stops.map(([path, words, reading, place], index) => {
    return { track, index, path, line: parse(path)[0], words, reading, place };
  });
  chooser.add(new Option(track.name));
}
chooser.hidden = tracks.length < 2;
const stopsOn = (view) => tracks.filter((track) => track.views.includes(view)).flatMap((track) => track.stops);

/** The stop on show, and the last one that was chosen outright, which comes back when the pointer leaves a view. */
let [picked, chosen] = [null, null];
let animation = null;

/** A place of the free-space diagram in the grid of one of the diagrams. */
const placeIn = (pane, place) => AXES.map((k) => (place[k] * pane.figure.size[k]) / diagrams[0].figure.size[k]);

function show(stop) {
  if (!stop) return;
  const { track, index, path, line, words, reading, place } = (picked = stop);
  chooser.selectedIndex = track.number;
  slider.max = track.stops.length - 1;
  slider.value = index;
  slider.setAttribute("aria-valuetext", words.join(", "));
  [byId("leash").textContent, byId("place").textContent] = words;
  map.mark(path, [line[0], line.at(-1)]);
  profile.load(track.profile);
  const height = profile.figure.size[1];
  profile.mark(`M${reading[0]} 0V${height}`, [[reading[0], clamp(reading[1], 0, height)]]);
  for (const pane of diagrams) {
    const [x, y] = placeIn(pane, place);
    pane.mark(`M0 ${y}H${x}V${pane.figure.size[1]}`, [[x, y]]);
  }
  timeline?.show(stop);
  ground?.show(stop);
  for (const pane of panes) pane.showTip(null);
}

function pause() {
  cancelAnimationFrame(animation);
  animation = null;
  play.textContent = "Play";
}

/** Picks a stop for good. The `followers` move, if they must, to keep it in sight. */
function choose(stop, followers) {
  pause();
  show((chosen = stop));
  for (const pane of followers) pane.follow();
}

/** The same for a stop that the reader has asked for by its value, and not by its place. */
function goTo(stop, followers) {
  choose(stop, followers);
  if (!stop.track.leadsMap) return;
  map.follow();
  map.magnify();
}

/** Goes some stops on. A view that has been moved away from the picked stop stays where it is. */
function step(by) {
  const { track: { stops }, index } = picked;
  choose(stops[clamp(index + by, 0, stops.length - 1)], panes.filter((pane) => pane.seesMark()));
}

/** The stop that a pixel of a pane points at. */
function stopAt(pane, pixel, reach) {
  const [at, scale] = [pane.unproject(pixel), pane.scale];
  if (pane === map) return nearest(stopsOn("map"), (stop) => distance(at, stop.line, scale), reach);
  if (pane === profile) {
    const stops = stopsOn("map").filter((stop) => stop.track.profile === picked.track.profile);
    return nearest(stops, (stop) => Math.abs(stop.reading[0] - at[0]));
  }
  return nearest(stopsOn("diagrams"), (stop) => distance(at, [placeIn(pane, stop.place)], scale), reach);
}

for (const pane of panes) {
  // The map stays where the reader has put it. A zoomed chart is of use only where the picked stop is.
  const followers = panes.filter((other) => other !== map && other !== pane);
  listen(pane, {
    hover(pixel) {
      const stop = animation === null && stopAt(pane, pixel, REACH);
      if (stop) show(stop);
      pane.showTip(stop?.words, pixel);
    },
    tap(pixel) {
      const stop = stopAt(pane, pixel, Infinity);
      if (stop) (pane === profile ? goTo : choose)(stop, followers);
      pane.showTip(stop?.words, pixel);
    },
    tapped() {
      // On a phone the map may be scrolled away.
      const { top, bottom } = map.view.getBoundingClientRect();
      if (pane === profile && picked?.track.leadsMap && top + bottom < 0) map.root.scrollIntoView();
    },
    leave: () => show(chosen ?? picked),
  });
}

play.addEventListener("click", () => {
  if (animation !== null) return pause();
  const { stops } = picked.track;
  const last = stops.length - 1;
  const [from, since] = [picked.index < last ? picked.index : 0, performance.now()];
  const rate = clamp(stops.length / PLAY_SECONDS, ...PLAY_RATES) / 1000;
  const advance = () => {
    const index = Math.min(from + Math.floor((performance.now() - since) * rate), last);
    show((chosen = stops[index]));
    for (const pane of panes) pane.follow();
    if (index < last) animation = requestAnimationFrame(advance);
    else pause();
  };
  play.textContent = "Pause";
  advance();
});
slider.addEventListener("input", () => choose(picked.track.stops[slider.valueAsNumber], panes));
byId("previous").addEventListener("click", () => step(-1));
byId("next").addEventListener("click", () => step(1));
chooser.addEventListener("change", () => {
  const { stops, profile } = tracks[chooser.selectedIndex];
  const beside = (stop) => Math.abs(stop.reading[0] - picked.reading[0]);
  choose(profile === picked.track.profile ? nearest(stops, beside) : stops[stops.length >> 1], panes);
});
for (const button of document.querySelectorAll("nav button")) {
  const stops = JSON.parse(button.dataset.stops).map((index) => tracks[button.dataset.track].stops[index]);
  button.addEventListener("click", () => goTo(stops[(stops.indexOf(chosen) + 1) % stops.length], panes));
}
addEventListener("keydown", (event) => {
  const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  // With Alt or Command, the arrows are the browser's Back and Forward.
  if (!by || !picked || event.altKey || event.metaKey || event.ctrlKey) return;
  event.preventDefault();
  step(event.shiftKey ? 10 * by : by);
});
// Whatever a browser puts back into the controls after Back, the views and the controls must agree.
addEventListener("pageshow", () => {
  for (const pane of panes) pane.draw();
  show(picked);
});

if (tracks.length) show(tracks[0].stops[tracks[0].stops.length >> 2]);
else document.querySelector("footer").style.display = "none";
