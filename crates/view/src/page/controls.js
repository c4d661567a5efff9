// The page's state, and what changes it. Names from files only ever go into `textContent`.

const element = id => document.getElementById(id);
const picture = JSON.parse(element("picture").textContent);
const canvas = element("view"), slider = element("time"), playButton = element("play");
const lastMoment = picture.moments.length - 1;
const isTimed = picture.moments.every(moment => moment.time !== null);
// Without times, one motion plays for four seconds, and a task for as long as its motions together.
const millisecondsAt = moment => isTimed ? 1000 * picture.moments[moment].time : moment * Math.max(4000 / lastMoment, 12);
const markTime = isTimed ? plotSpeeds(element("speeds"), picture) : null;
const paint = makePainter(canvas, picture);
const hasContact = picture.parts.some(part => part.lit);
const state = { camera: firstCamera(), moment: 0, seeThrough: hasContact || !picture.above, showGoal: true };
let playingSince = null, pendingFrame = null;

// Frames the robot's whole motion, and as much of the scene as lies near it.
function firstCamera() {
  const boxes = picture.shapes.map(shape => cornersOf(boxAround(shape.vertices)));
  const corners = (part, moment) => {
    const matrix = partMatrix(picture, part, moment);
    return boxes[part.shape].flatMap(corner => transform(matrix, corner));
  };
  const moments = [...picture.moments.keys()].filter(moment => moment % 20 === 0 || moment === lastMoment);
  const isLink = part => part.link !== undefined;
  const robot = moments.flatMap(moment => partsAt(picture, moment).filter(isLink).flatMap(part => corners(part, moment)));
  const [low, high] = boxAround(robot.length ? robot : [-1, -1, -1, 1, 1, 1]);
  const near = Math.hypot(...plus(high, low, -1)) * (picture.above ? 2 : 0.15);
  const scene = picture.parts.filter(part => !isLink(part)).flatMap(part => corners(part, 0));
  const nearby = scene.map((value, i) => Math.min(Math.max(value, low[i % 3] - near), high[i % 3] + near));
  const [lower, upper] = boxAround([...low, ...high].concat(nearby));
  const size = plus(upper, lower, -1), [x, y, z] = picture.above ?? [];
  const [yaw, pitch] = !picture.above ? [-2.1, 0.42] : z ? [-Math.PI / 2, Math.PI / 2] : [Math.atan2(y, x), 0];
  return { target: plus(lower, size, 0.5), distance: 0.44 * FOCAL_LENGTH * Math.hypot(...size) || 1, yaw, pitch };
}

function add(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function addToggle(name, color, owner, key) {
  const label = add(element("toggles"), "label");
  const box = add(label, "input", { type: "checkbox", checked: owner[key] });
  box.style.accentColor = `rgb(${color})`;
  box.onchange = () => change(() => owner[key] = box.checked);
  add(label, "span", { textContent: name });
}

const valueCells = picture.joints.map(name => {
  const row = add(element("joints"), "tr");
  add(row, "td", { textContent: name });
  return add(row, "td");
});

function show() {
  const { title, caption } = picture.steps[picture.moments[state.moment].step];
  element("title").textContent = title;
  element("caption").textContent = paint ? caption : `${caption} (This browser has no WebGL 2, so nothing is drawn.)`;
  slider.value = state.moment;
  playButton.textContent = playingSince === null ? "Play" : "Pause";
  picture.moments[state.moment].q.forEach((value, i) => valueCells[i].textContent = value?.toFixed(3));
  markTime?.(picture.moments[state.moment].time);
  if (isTimed) element("clock").textContent = `${picture.moments[state.moment].time.toFixed(2)} s`;
  paint?.(state);
}

function change(action) {
  action();
  pendingFrame ??= requestAnimationFrame(nextFrame);
}

function nextFrame() {
  pendingFrame = null;
  if (playingSince !== null) change(() => {
    const played = performance.now() - playingSince;
    while (state.moment < lastMoment && millisecondsAt(state.moment + 1) <= played) state.moment++;
    if (state.moment === lastMoment) playingSince = null;
  });
  show();
}

function drag(right, down, pans) {
  const camera = state.camera;
  if (pans) {
    const [x, y] = cameraAxes(camera), perPixel = 2 * camera.distance / FOCAL_LENGTH / canvas.clientHeight;
    camera.target = plus(plus(camera.target, x, -right * perPixel), y, down * perPixel);
  } else {
    camera.yaw -= right / 150;
    camera.pitch = Math.min(Math.max(camera.pitch + down / 150, -Math.PI / 2), Math.PI / 2);
  }
}

const zoom = amount => state.camera.distance *= Math.exp(amount);

playButton.onclick = () => change(() => {
  state.moment %= lastMoment;
  playingSince = playingSince === null ? performance.now() - millisecondsAt(state.moment) : null;
});
slider.oninput = () => change(() => [state.moment, playingSince] = [slider.valueAsNumber, null]);
canvas.onpointerdown = event => canvas.setPointerCapture(event.pointerId);
canvas.onpointermove = event => {
  if (event.buttons) change(() => drag(event.movementX, event.movementY, event.shiftKey || event.buttons > 1));
};
canvas.onwheel = event => {
  event.preventDefault();
  change(() => zoom(event.deltaY * (event.deltaMode ? 0.04 : 0.0015)));
};
canvas.onkeydown = event => {
  const arrow = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20] }[event.key];
  const step = { "+": -0.15, "=": -0.15, "-": 0.15 }[event.key];
  if (arrow) change(() => drag(...arrow, event.shiftKey));
  if (step) change(() => zoom(step));
  if (event.key === " " && lastMoment > 0) playButton.onclick();
};
canvas.ondblclick = () => change(() => state.camera = firstCamera());
canvas.oncontextmenu = event => event.preventDefault();
onresize = () => change(() => {});

element("speeds").hidden = !isTimed;
slider.max = lastMoment;
slider.disabled = playButton.disabled = lastMoment === 0;
for (const layer of picture.layers) {
  layer.shown = true;
  addToggle(layer.name, layer.color, layer, "shown");
}
if (lastMoment > 0) addToggle("goal", COLORS.goal, state, "showGoal");
addToggle("see through obstacles", COLORS.still, state, "seeThrough");
show();
