// Stepping and playing. The address ends in the step's number, so a link opens at that step.
let player = null;

function draw() {
  byId("slider").value = run.step;
  byId("place").textContent = `event ${run.step} of ${frames.length}${isTimed ? `, ${run.time.toFixed(3)} s` : ""}`;
  byId("sentence").textContent =
    run.frame?.text ??
    "The start. Step with the arrow keys, by ten with Page Up and Page Down, or play with the space bar.";
  drawNetwork();
  drawChart();
  drawTables();
}

function pause() {
  clearInterval(player);
  player = null;
  byId("play").textContent = "Play";
}

function go(step) {
  pause();
  seek(step);
  history.replaceState(null, "", `#${run.step}`);
  draw();
}

// A simulation plays by its clock, so that nodes move evenly. A trace plays an event at a time.
function togglePlay() {
  if (player) return go(run.step);
  if (run.step === frames.length) go(0);
  const byClock = isTimed && !animation.culprits;
  byId("play").textContent = "Pause";
  player = setInterval(
    () => {
      const time = run.time + 0.05 * byId("speed").value;
      if (byClock) {
        while (frames[run.step]?.at <= time) seek(run.step + 1);
        run.time = time;
      } else {
        seek(run.step + 1);
      }
      if (run.step === frames.length) go(run.step);
      else draw();
    },
    byClock ? 50 : 900,
  );
}

const actions = {
  ArrowLeft: () => go(run.step - 1),
  ArrowRight: () => go(run.step + 1),
  PageUp: () => go(run.step - 10),
  PageDown: () => go(run.step + 10),
  Home: () => go(0),
  End: () => go(frames.length),
  " ": togglePlay,
};
for (const [id, key] of Object.entries({
  first: "Home",
  back: "ArrowLeft",
  play: " ",
  next: "ArrowRight",
  last: "End",
}))
  byId(id).onclick = actions[key];
document.onkeydown = event => {
  const belongsToControl =
    event.target.matches?.("select") || (event.key === " " && event.target.matches?.("button, [type=checkbox]"));
  if (!Object.hasOwn(actions, event.key) || belongsToControl || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  actions[event.key]();
};

document.title = byId("ending").textContent = animation.ending;
byId("ending").classList.toggle("wrong", !!animation.culprits);
byId("setting").textContent = animation.setting;
byId("pace").hidden = !isTimed || !!animation.culprits;
byId("choice").hidden = byId("everyone").checked = nodes.length <= 12;
byId("zoom").hidden = !closeUp;
byId("everyone").onchange = byId("whole").onchange = window.onresize = draw;
byId("nextLoop").hidden = animation.loops.length === 0;
byId("nextLoop").onclick = () => {
  const [step, destination] = animation.loops.find(([event]) => event > run.step) ?? animation.loops[0];
  byId("destination").value = run.destination = destination;
  go(step);
};
document.body.classList.toggle(
  "wide",
  nodes.length > 12 && extent[0][1] - extent[0][0] > 2 * (extent[1][1] - extent[1][0]),
);
byId("slider").max = frames.length;
byId("slider").oninput = event => go(+event.target.value);
for (const node of nodes) add(byId("destination"), "option", { value: node }, names[node]);
byId("destination").value = run.destination;
byId("destination").onchange = event => {
  run.destination = +event.target.value;
  event.target.blur();
  draw();
};

// A counterexample opens at its violation.
const openingStep = animation.culprits ? frames.length : 0;
window.onhashchange = () => go(/^#\d+$/.test(location.hash) ? +location.hash.slice(1) : openingStep);
window.onhashchange();
