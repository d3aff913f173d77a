// Fields that take a file. An operation's come and go, so the page listens for them all.
const upload = (field, file) => post(`/upload?${new URLSearchParams({ field, name: file.name })}`, file);
const recordOf = (name) => one(`[data-record-of="${name}"]`);

function hold(drop, value, called) {
  const name = drop.dataset.drop;
  named(name).value = value;
  named(`called.${name}`).value = called;
  one("[type=file]", drop).value = "";
  // How one file was read says nothing of the next.
  if (recordOf(name)) all("[name]", recordOf(name)).forEach((option) => (option.value = ""));
  changed();
}

function take(drop, file) {
  if (!drop || !file) return;
  inTurn(async () => {
    const answer = await upload(drop.dataset.drop, file);
    answer.problems ? blame(answer.problems, true) : hold(drop, answer.value, file.name);
  });
}

function markDrops(now) {
  for (const drop of all(".drop")) {
    const name = drop.dataset.drop, text = now[name];
    one(".holds", drop).hidden = !text;
    say(one(".holds span", drop), now[`called.${name}`] ?? "From the brief");
    if (recordOf(name)) recordOf(name).hidden = !text?.startsWith("upload:");
  }
}

const dropAt = ({ target }) => target.closest?.(".drop");
addEventListener("change", (event) => take(dropAt(event), event.target.files?.[0]));
addEventListener("drop", (event) => take(dropAt(event), event.dataTransfer.files[0]), true);
for (const type of ["dragover", "dragleave", "drop"]) addEventListener(type, (event) => dropAt(event)?.classList.toggle("over", type === "dragover"));
addEventListener("click", (event) => {
  if (!event.target.matches?.("[data-remove]")) return;
  hold(dropAt(event), "", "");
  one("[type=file]", dropAt(event)).focus();
});
// A file that misses its field must not take the page's place.
for (const type of ["dragover", "drop"]) addEventListener(type, (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
