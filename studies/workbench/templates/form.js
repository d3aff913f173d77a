// A brief's form: fill it, keep its draft, and have the server answer as it is typed.
// `start` holds the `values` that a link brings, the `usual` ones, and the `fallback` for what those lack.
const form = one("#form"), live = one("#live");
const isBench = form.classList.contains("bench"), hasBase = Boolean(start.fallback?.["base.run"]);
let controls, byName;
function findControls() {
  controls = all("[name]:not([data-fixed])", form);
  byName = new Map(controls.map((control) => [control.name, control]));
}
const named = (name) => byName.get(name);
const isTick = (control) => control.type === "checkbox" || control.type === "radio";
// Typing "1.6 MN" passes through bad values, which are not worth a message.
const QUIET_MS = 600, LATER_MS = 150;

function values() {
  const found = {};
  for (const [name, text] of new FormData(form)) if (text) found[name] = name in found ? `${found[name]}; ${text}` : text;
  return found;
}

function offer(select, value) {
  if (![...select.options].some((option) => option.value === value)) select.add(new Option(value, value));
}

function write(texts, into) {
  for (const control of into) {
    const text = texts[control.name] ?? "";
    if (control.tagName === "SELECT") offer(control, text);
    if (isTick(control)) control.checked = text.split("; ").includes(control.value);
    else control.value = text;
  }
}

function fill(given) {
  const texts = { ...start.fallback, ...given }, count = operationsIn(texts);
  texts["option.basis"] ??= count ? "parts" : "press";
  layOperations(Array(count).fill(count === 1));
  // On the bench a single scheme belongs to the design. Several stay with the press, whose duty they set.
  if (isBench) {
    const isSingle = !/;|^any$/.test(texts["press.scheme"] ?? "");
    if (isSingle) (texts["design.scheme"] ??= texts["press.scheme"]), delete texts["press.scheme"];
    one("#several-schemes").hidden = isSingle;
  }
  write(texts, controls);
  // The first of several schemes sets the duty, and the first objective runs along a front, so their order is kept.
  for (const [name, list] of [["press.scheme", one(".schemes")], ["option.objectives", one("#objectives .ticks")]]) {
    const ticks = list ? all("input", list) : [], order = (texts[name] ?? "").split("; ");
    list?.prepend(...order.flatMap((value) => ticks.filter((tick) => tick.value === value).map((tick) => tick.closest("label"))));
  }
  touched.clear();
  changed();
}

// The searches share one draft, of which each shows a part.
const draftName = `draft ${form.dataset.draft}`;
const draft = () => JSON.parse(sessionStorage.getItem(draftName));
function keepDraft(now) {
  const others = Object.entries(draft() ?? {}).filter(([name]) => !named(name) && !OF_OPERATION.test(name));
  try {
    sessionStorage.setItem(draftName, JSON.stringify({ ...Object.fromEntries(others), ...now }));
  } catch {}
}

// Nothing that is set may hide in a fold, or look like the stored design.
function mark(now) {
  markOperations(now);
  markDrops(now);
  for (const count of all(".count:not([id])", form)) {
    const fields = all(".field [name], .drop > [name]:not([name^=called]), .ticks [name]", count.closest("details"));
    const set = fields.filter((each) => each.name in now && !each.closest("[data-kinds][hidden]")).length;
    say(count, set ? `${set} set` : "");
  }
  for (const row of all(".dimension")) {
    const { variable } = row.dataset, name = `design.${variable}`, before = start.usual[name];
    const isChanged = hasBase && now[name] !== before;
    // Until the layout is known, a drive has one gear stage.
    row.hidden = !(hints.variables?.includes(variable) ?? (name in now || !/_[2-9]$/.test(name)));
    row.classList.toggle("changed", isChanged);
    say(one(".was", row), isChanged && before ? `was ${before}` : "");
  }
  all("[data-group]").forEach((group) => (group.hidden = !one(".dimension:not([hidden])", group)));
  for (const each of all("[data-scheme]")) {
    const name = each.dataset.scheme;
    each.hidden = !(one("#all-schemes").checked || one(":checked", each) || (hints.suited ?? []).includes(name));
    one("em", each).hidden = "press.scheme" in now || hints.usual?.["press.scheme"] !== name;
  }
  if (!isBench) return;
  const pins = pinnable().filter((pin) => !pin.closest("[hidden]")), count = pins.filter((pin) => pin.checked).length;
  one("#pins").textContent = `(${count} pinned)`;
  Object.assign(one("#pin-all"), { checked: count > 0 && count === pins.length, indeterminate: count > 0 && count < pins.length });
}

// An empty field has nothing to pin.
const pinnable = () => all("[name^='pin.']").filter((pin) => named(pin.name.replace("pin.", "design.")).value);
function pinAll(isPinned) {
  all("[name^='pin.']").forEach((pin) => (pin.checked = false));
  pinnable().forEach((pin) => (pin.checked = isPinned));
  keepDraft(values());
  mark(values());
}

let hints = {};
function hint(answer) {
  hints = { ...hints, ...answer, html: null };
  for (const [name, choices] of Object.entries(answer.choices ?? {})) choices.forEach((choice) => offer(named(name), choice));
  for (const control of answer.usual ? all(".field [name]", form) : []) {
    if (!/^(press|limits|assumptions|prices|operation\d+)\.(?!kind$)/.test(control.name) && !(isBench && control.name.startsWith("design."))) continue;
    const text = control.value ? "" : answer.usual[control.name] ?? "";
    if (control.tagName === "SELECT") say(control.options[0], control.value ? "(usual)" : text || " ");
    else if (control.placeholder !== text) control.placeholder = text;
  }
  mark(values());
}

// Until something is asked for, an empty field that nobody has been to is not blamed.
const touched = new Set();
function blame(problems = [], isAsked = false) {
  const places = new Map(all("[data-problem]").map((each) => [each.dataset.problem, each]));
  const texts = new Map([...places.values(), one("#unplaced")].map((each) => [each, []])), now = values(), calm = new Set();
  for (const { field, label, text } of problems) {
    const beside = places.get(field), isSeen = beside && !beside.closest(".dimension[hidden], [data-kinds][hidden]");
    const isEarly = !isAsked && isSeen && !(field in now) && !touched.has(field);
    if (isEarly && !OF_OPERATION.test(field)) continue;
    // What a new operation still lacks is told calmly.
    if (isEarly) calm.add(beside);
    texts.get(isSeen ? beside : one("#unplaced")).push(isSeen || !field || !label ? text : `${label}: ${text}`);
    // The advice on a record names the fields in this fold.
    if (text.includes("” below") && recordOf(field)) one("details", recordOf(field)).open = true;
  }
  for (const [beside, found] of texts) {
    say(beside, found.join("\n"));
    beside.classList.toggle("calm", calm.has(beside));
    const control = named(beside.dataset.problem), isInvalid = found.length > 0 && !calm.has(beside);
    if (control && isInvalid !== control.hasAttribute("aria-invalid")) isInvalid ? control.setAttribute("aria-invalid", true) : control.removeAttribute("aria-invalid");
    for (let fold = beside; found.length && (fold = fold.parentElement.closest("details")); ) fold.open = true;
  }
  const first = one("[data-problem]:not([hidden])");
  if (isAsked && first) (one("[name]:not([type=hidden]), [type=file]", first.parentElement) ?? first).focus();
}

let version = 0, isAsking = false, refreshed, timer;
function changed() {
  const now = values();
  keepDraft(now);
  mark(now);
  version += 1;
  clearTimeout(timer);
  all(".later").forEach((each) => each.classList.add("stale"));
  if (!isAsking) refreshed = refresh();
}

// One question at a time, and the latest wins. No verdict stays in sight beside values that were refused.
async function refresh() {
  isAsking = true;
  live.setAttribute("aria-busy", "true");
  const asked = version, answer = await ask(form.dataset.live, values());
  isAsking = false;
  if (asked !== version) return refresh();
  hint(answer);
  live.classList.toggle("void", Boolean(answer.problems));
  if (answer.problems) {
    place({ "brief-verdict": "Not checked" });
    timer = setTimeout(() => blame(answer.problems), QUIET_MS);
  } else {
    blame();
    place(answer.html);
    live.classList.toggle("blank", Boolean(answer.blank));
    if (isBench) timer = setTimeout(later, LATER_MS);
  }
  live.removeAttribute("aria-busy");
}

// What takes longer than a key follows a pause, if it is not folded away. Until then it is dimmed.
async function follow(piece) {
  const isWanted = piece.matches(".stale") && !piece.closest("details:not([open])");
  if (!isWanted || piece.isAsking || isAsking || live.matches(".void, .blank")) return;
  piece.isAsking = true;
  const asked = version, answer = await ask(piece.id, values());
  piece.isAsking = false;
  if (asked !== version) return follow(piece);
  place(answer.html);
  if (answer.problems) (piece.textContent = answer.problems[0].text), (piece.shown = null);
  piece.classList.remove("stale");
}
const later = () => all(".later").forEach(follow);
all("details:has(> .later)").forEach((fold) => fold.addEventListener("toggle", later));

form.addEventListener("input", ({ target }) => {
  if (target.id === "pin-all") return pinAll(target.checked);
  touched.add(target.name);
  // What was proposed for the parts does not hold for a press that is given.
  if (target.name === "option.basis") hint({ usual: {} });
  if (target.name === "option.basis" && target.value === "parts" && !cards().length) return addOperation();
  if (target.name === "press.scheme" && isTick(target) && target.checked) {
    all("[name='press.scheme']").forEach((other) => (other.checked &&= (other.value === "any") === (target.value === "any")));
  }
  // A value that was typed is one that is wanted.
  const pin = target.name.startsWith("design.") && named(target.name.replace("design.", "pin."));
  if (pin) pin.checked = target.value !== "";
  if (target.name && !target.name.startsWith("pin.")) return changed();
  keepDraft(values());
  mark(values());
});

async function step(input, way) {
  const text = input.value || input.placeholder, sizes = input.dataset.sizes.split(" ").map(Number);
  let now = Number(text || NaN);
  // Only the server knows what "3 in" or "1 200" means.
  if (text && Number.isNaN(now)) {
    now = (await ask("numbers", { [input.name]: text })).numbers?.[input.name];
    if (text !== (input.value || input.placeholder)) return step(input, way);
  }
  const next = way > 0 ? sizes.find((size) => size > now + 1e-9) : sizes.findLast((size) => size < now - 1e-9);
  if (next === undefined && text) return;
  input.value = next ?? (sizes.includes(0) ? 0 : sizes[0]);
  input.dispatchEvent(new Event("input", { bubbles: true }));
}
form.addEventListener("keydown", (event) => {
  const way = { ArrowUp: 1, ArrowDown: -1 }[event.key];
  if (way && event.target.dataset.sizes) event.preventDefault(), step(event.target, way);
});

// Nothing starts without a file or an example that is still on its way.
let arriving = Promise.resolve();
const inTurn = (work) => (arriving = arriving.then(work));

async function send(button, action) {
  button.setAttribute("aria-busy", "true");
  await arriving;
  const problems = await act(button, action, values());
  // The answer to an earlier key would take these messages away again.
  await refreshed;
  clearTimeout(timer);
  blame(problems, true);
}
form.addEventListener("submit", (event) => {
  event.preventDefault();
  if (form.dataset.submit) send(one(".main", form), form.dataset.submit);
});
form.addEventListener("click", ({ target }) => {
  if (target.dataset.step) step(one("input", target.parentElement), Number(target.dataset.step));
  const sender = target.closest("[data-send]");
  if (sender) send(sender, sender.dataset.send);
});

// The shop's standards lie beneath any brief, so they stay when another is opened.
const standards = () => Object.fromEntries(Object.entries(values()).filter(([name]) => name.endsWith("file.standards")));

function load(answer, kept = {}) {
  complain(answer.problems);
  if (!answer.values) return;
  sessionStorage.removeItem(draftName);
  keepDraft(answer.values);
  fill({ ...kept, ...answer.values });
  // What a brief fixes counts as typed.
  if (isBench && !hasBase) pinAll(true);
}
one("#load-example")?.addEventListener("click", () => {
  const name = one("#example").value;
  name ? inTurn(async () => load(await ask("example", { "file.example": name }), standards())) : one("#example").focus();
});
one("#open-brief")?.addEventListener("change", ({ target }) => target.files[0] && inTurn(async () => {
  const kept = await upload("file.brief", target.files[0]);
  target.value = "";
  load(kept.problems ? kept : await ask("open-brief", { "file.brief": kept.value }), standards());
}));
one("#reset").addEventListener("click", () => {
  const empty = values()["option.basis"] === "parts" ? { "operation1.kind": "blanking" } : {};
  load({ values: hasBase ? start.usual : empty });
});

findControls();
if (start.values) {
  // From here on the draft holds, also after a reload.
  history.replaceState(null, "", location.pathname);
  load(start);
} else if (draft()) fill(draft());
else {
  fill(start.usual);
  // What one page merely opens on must not follow the user to the next.
  sessionStorage.removeItem(draftName);
}
