// The sign-up: each shift of the offer, with a number to choose.
function isAnswered(shift) {
  return shift.kind in state.aMonth;
}

function drawConfirm() {
  byId("confirm").disabled = !survey.shifts.every(isAnswered);
  const missing = survey.shifts.length > 1 ? "Answer for each shift" : "Choose a number";
  byId("confirm").textContent = byId("confirm").disabled ? missing : "Confirm my answer";
}

function numberChoice(shift) {
  const numbers = Array.from({ length: shift.most + 1 }, (_, number) => new Option(number || "None", number));
  const choice = make("select", "", Object.assign(new Option("Choose…", ""), { disabled: true }), ...numbers);
  choice.name = shift.kind;
  choice.setAttribute("aria-label", `${shift.title}. ${survey.question}`);
  choice.value = isAnswered(shift) ? state.aMonth[shift.kind] : "";
  choice.onchange = () => {
    if (followOtherTab()) return;
    state.aMonth[shift.kind] = Number(choice.value);
    drawConfirm();
    keep();
  };
  return choice;
}

function drawShifts() {
  const category = survey.categories.indexOf(chosenCategory());
  byId("shifts").textContent = "";
  for (const shift of category < 0 ? [] : survey.shifts) {
    const lines = shift.lines[category].map((line) => make("p", "", line));
    const question = make("label", "", survey.question, numberChoice(shift));
    byId("shifts").append(make("div", "shift", make("h2", "", shift.title), ...lines, question));
  }
  drawConfirm();
}

byId("confirm").onclick = finish;
begin({
  steps: ["who", "ask"],
  blank: () => ({ aMonth: {} }),
  draw: drawShifts,
  answer: () => ({ a_month: state.aMonth }),
  places: () => survey.code.kinds.map((kind) => state.aMonth[kind] || 0),
});
