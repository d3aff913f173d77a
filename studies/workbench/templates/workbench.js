// What every page needs: asking the server, showing its answer, and following a run.
const one = (selector, within = document) => within.querySelector(selector);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];

function say(place, text) {
  if (place.textContent !== text) place.textContent = text;
  place.hidden = !text;
}

// Never throws: a server that is gone is a problem like any other.
async function post(address, body) {
  let text = "The workbench does not answer. Start it again with `crankpress serve`: the runs are kept.";
  try {
    const response = await fetch(address, { method: "POST", body });
    if (response.ok) return await response.json();
    text = await response.text();
  } catch {}
  return { problems: [{ field: "", text }] };
}

const ask = (action, values) => post(`/do/${action}${location.search.replace(/token=[^&]*/, "")}`, JSON.stringify(values));

// The server has escaped all that it puts into these pieces. Focus and open folds outlast the change.
function place(pieces = {}) {
  for (const [id, html] of Object.entries(pieces)) {
    const target = document.getElementById(id);
    if (!target || target.shown === html) continue;
    const open = all("[data-kept][open]", target).map((fold) => fold.id);
    const focused = target.contains(document.activeElement) && document.activeElement.id;
    target.innerHTML = target.shown = html;
    open.forEach((fold) => document.getElementById(fold)?.setAttribute("open", ""));
    if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
  }
}

let isBusy = false;
// Does something that leads to another page. Returns the problems if it does not.
async function act(button, action, values) {
  if (isBusy) return [];
  isBusy = true;
  button.setAttribute("aria-busy", "true");
  const answer = await ask(action, values);
  if (!answer.problems) {
    location.assign(answer.go);
    return [];
  }
  isBusy = false;
  button.removeAttribute("aria-busy");
  return answer.problems;
}

addEventListener("pageshow", ({ persisted }) => persisted && isBusy && location.reload());

const complain = (problems = []) => say(one("#trouble"), problems.map((problem) => problem.text).join("\n"));

addEventListener("click", async ({ target }) => {
  const { act: action, run, case: number = "", plan = "" } = target.dataset ?? {};
  if (!action) return;
  const values = { "base.run": run, "base.case": number, "base.plan": plan, "option.lang": one("#note-language")?.value ?? "" };
  complain(await act(target, action, values));
  if (!one("#trouble").hidden) one("#trouble").scrollIntoView();
});

const polled = one("[data-poll]");
async function poll() {
  const answer = await ask("status", { "base.run": polled.dataset.poll });
  if (!isBusy) {
    complain(answer.problems);
    // A design's page may hold typed values by now, so it only gets its files.
    if (polled.id !== "files" && (answer.running === false || answer.answered)) return location.reload();
    place(answer.html);
    if (answer.running === false) return;
  }
  setTimeout(poll, answer.problems || document.hidden ? 3000 : one("#cases table") ? 1000 : 400);
}
if (polled) poll();
