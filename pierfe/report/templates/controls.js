// Connects the 3D view to its controls, and fills in the still of each analysis when it is seen or printed.
const part = (name) => document.getElementById(`view-${name}`);
const canvas = part("canvas");
// Where no analysis has more than one frame, the slider steps from case to case.
const single = DATA.scenes.every((scene) => scene.frames.length === 1);
let view, timer, waiting;

function redraw() {
  if (waiting) return;
  waiting = requestAnimationFrame(() => {
    waiting = 0;
    paint();
  });
}

function paint() {
  const width = canvas.clientWidth || 720;
  view.draw(canvas, width, Math.max(0.6 * width, 320), Math.max(devicePixelRatio, 1.5));
  canvas.setAttribute("aria-label", `${view.scene.name}: ${view.scene.frames[view.frame]}. ${view.scaleNote()}`);
}

function setScale() {
  const place = Number(part("scale").value);
  view.scale = place <= -1.5 ? 0 : Number((view.scene.scale * 10 ** place).toPrecision(place ? 2 : 6));
}

function choose(number) {
  const before = view;
  view = new View(DATA.scenes[number]);
  if (before) {
    for (const key of ["bearing", "elevation", "zoom", "pan"]) view[key] = before[key];
    const alike = before.scene.arbitrary === view.scene.arbitrary;
    if (alike && (before.field === "none" || before.field in view.scene.legends)) view.field = before.field;
  }
  setScale();
  const fields = Object.entries(view.scene.legends).map(([name, legend]) => new Option(legend.label, name));
  part("field").replaceChildren(...fields, new Option("Nothing", "none"));
  part("field").value = view.field;
  part("scene").value = number;
  const steps = single ? DATA.scenes.length : view.scene.frames.length;
  part("frame").max = steps - 1;
  part("frame").value = single ? number : view.frame;
  part("frame").disabled = part("play").disabled = steps < 2;
  if (steps < 2 && timer) play();
}

function step(place) {
  if (single) choose(place);
  else part("frame").value = view.frame = place;
}

function play() {
  const next = () => {
    step((Number(part("frame").value) + 1) % (Number(part("frame").max) + 1));
    redraw();
  };
  timer = timer ? clearInterval(timer) : setInterval(next, single || view.scene.arbitrary ? 900 : 110);
  part("play").textContent = timer ? "Pause" : "Play";
}

function turn(across, down) {
  view.bearing -= across;
  view.elevation = Math.min(Math.max(view.elevation + down, 0), 90);
}

function zoom(factor) {
  const kept = Math.min(Math.max(view.zoom * factor, 0.1), 400) / view.zoom;
  view.zoom *= kept;
  view.pan = view.pan.map((each) => each * kept);
}

function on(element, type, act) {
  element.addEventListener(type, (event) => act(event) === false || redraw(), { passive: false });
}

DATA.scenes.forEach((scene, n) => part("scene").append(new Option(scene.name, n)));
on(part("scene"), "change", () => choose(Number(part("scene").value)));
on(part("field"), "change", () => void (view.field = part("field").value));
on(part("frame"), "input", () => step(Number(part("frame").value)));
on(part("scale"), "input", setScale);
on(part("play"), "click", play);
on(part("closer"), "click", () => zoom(1.5));
on(part("farther"), "click", () => zoom(1 / 1.5));
on(part("reset"), "click", () => {
  part("scale").value = 0;
  view.reset();
});
on(canvas, "pointerdown", (event) => event.isTrusted && canvas.setPointerCapture(event.pointerId));
on(canvas, "contextmenu", (event) => event.preventDefault());
on(canvas, "pointermove", ({ buttons, shiftKey, movementX, movementY }) => {
  if (!buttons) return false;
  if (shiftKey || buttons !== 1) view.pan = [view.pan[0] + movementX, view.pan[1] + movementY];
  else turn(0.5 * movementX, 0.5 * movementY);
});
on(canvas, "wheel", (event) => {
  if (document.activeElement !== canvas && !event.ctrlKey) return false;
  event.preventDefault();
  zoom(event.deltaY < 0 ? 1.15 : 1 / 1.15);
});
on(canvas, "keydown", (event) => {
  const way = { ArrowLeft: [-5, 0], ArrowRight: [5, 0], ArrowUp: [0, -5], ArrowDown: [0, 5] }[event.key];
  if (!way) return false;
  event.preventDefault();
  turn(...way);
});
on(window, "resize", () => {});

function develop(still) {
  if (still.width === 700) return;
  const own = new View(DATA.scenes[still.dataset.scene]);
  if (still.dataset.frame >= 0) own.frame = Number(still.dataset.frame);
  own.draw(still, 350, 320, 2);
}

const stills = document.querySelectorAll("canvas.still");
const watcher = new IntersectionObserver(
  (entries) => entries.forEach((entry) => entry.isIntersecting && develop(entry.target)),
  { rootMargin: "800px" },
);
stills.forEach((still) => watcher.observe(still));
addEventListener("beforeprint", () => stills.forEach(develop));
choose(Math.max(DATA.scenes.findIndex((scene) => scene.name === DATA.first), 0));
paint();
