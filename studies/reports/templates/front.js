// `kept` is the point last clicked. Pointing shows another only for the while.
let kept = firstShown;
const each = (selector, action) => document.querySelectorAll(selector).forEach(action);

function show(index) {
  const point = points[index];
  each("[data-number]", (place) => (place.textContent = index + 1));
  each("[data-objective]", (place) => (place.textContent = point.objectives[place.dataset.objective]));
  each("[data-figure]", (place) => (place.textContent = point[place.dataset.figure]));
  each("[data-variable]", (place) => (place.textContent = point.values[place.dataset.variable]));
  each("[data-point]", (place) => place.classList.toggle("shown", Number(place.dataset.point) === index));
  each(".cursor", (line) => line.setAttribute("d", `M${order.indexOf(index) + 0.5} 0v1`));
  const nearest = document.getElementById("nearest");
  nearest.replaceChildren();
  for (const [title, utilisation] of point.checks) {
    const row = nearest.insertRow();
    row.insertCell().textContent = title;
    Object.assign(row.insertCell(), { textContent: utilisation, className: "number" });
  }
}

function keep(index) {
  kept = index;
  show(index);
}

// Points of a dense front overlap, so the nearest one answers, not the uppermost.
function nearestPoint(plot, event) {
  const distance = (button) => {
    const box = button.getBoundingClientRect();
    return Math.hypot(box.x + box.width / 2 - event.clientX, box.y + box.height / 2 - event.clientY);
  };
  const best = [...plot.querySelectorAll(".point")].reduce((a, b) => (distance(b) < distance(a) ? b : a));
  return distance(best) < 40 ? Number(best.dataset.point) : kept;
}

each(".plot", (plot) => {
  plot.addEventListener("mousemove", (event) => show(nearestPoint(plot, event)));
  plot.addEventListener("mouseleave", () => show(kept));
  // A click from the keyboard has no place.
  plot.addEventListener("click", (event) =>
    keep(event.detail ? nearestPoint(plot, event) : Number(event.target.dataset.point ?? kept)));
});
each("tr[data-point]", (row) => row.addEventListener("click", () => keep(Number(row.dataset.point))));

document.getElementById("save").addEventListener("click", () => {
  const file = new Blob([points[kept].brief], { type: "application/toml" });
  Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: `point-${kept + 1}.toml` }).click();
});
show(kept);
