// The form's operations. They are numbered from 1 without a gap, and their fields come from one template.
const OF_OPERATION = /^((?:called\.)?(?:operation|record))(\d+)(\..*)$/;
const cards = () => all("#operation-list .operation");
const operationsIn = (texts) => Math.max(0, ...Object.keys(texts).map((name) => Number(name.match(OF_OPERATION)?.[2] ?? 0)));

// `opened` says of each operation whether its fields are in sight.
function layOperations(opened) {
  const template = one("#operation-template").innerHTML;
  one("#operation-list").innerHTML = opened.map((_, at) => template.replaceAll("@", at + 1)).join("");
  cards().forEach((card, at) => (one("details", card).open = opened[at]));
  findControls();
}

function markOperations(now) {
  cards().forEach((card, at) => {
    const kind = one("[name$='.kind']", card);
    all("[data-kinds]", card).forEach((each) => (each.hidden = !each.dataset.kinds.split(" ").includes(kind.value)));
    say(one(".called", card), now[`operation${at + 1}.name`] ?? kind.selectedOptions[0].text);
  });
  one("#add-operation").disabled = cards().length >= Number(one("#operation-list").dataset.most);
  const count = one("#operation-count");
  if (count) say(count, cards().length ? String(cards().length) : "");
}

function changeOperations(texts, opened) {
  [...touched].filter((name) => OF_OPERATION.test(name)).forEach((name) => touched.delete(name));
  layOperations(opened);
  write(texts, controls.filter((control) => OF_OPERATION.test(control.name)));
  changed();
}

const openedNow = () => cards().map((card) => one("details", card).open);

function addOperation() {
  const kind = `operation${cards().length + 1}.kind`;
  changeOperations({ ...values(), [kind]: "blanking" }, [...openedNow(), true]);
  named(kind).focus();
}

function removeOperation(number) {
  const texts = {};
  for (const [name, text] of Object.entries(values())) {
    const [, table, own, key] = name.match(OF_OPERATION) ?? [];
    if (table && Number(own) !== number) texts[`${table}${own > number ? own - 1 : own}${key}`] = text;
  }
  changeOperations(texts, openedNow().filter((_, at) => at + 1 !== number));
  one("#add-operation").focus();
}

addEventListener("click", ({ target }) => {
  // A file that is still on its way knows its operation by number.
  if (target.id === "add-operation") inTurn(addOperation);
  if (target.dataset?.removeOperation) inTurn(() => target.isConnected && removeOperation(Number(target.dataset.removeOperation)));
});
