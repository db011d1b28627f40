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

function drawAnswer() {
  const lines = [state.category, ...survey.shifts.filter(isAnswered).map((shift) => shift.said[state.aMonth[shift.kind]])];
  for (const place of document.querySelectorAll(".answer")) {
    place.textContent = "";
    place.append(make("h2", "", "You answered"), ...lines.map((line) => make("p", "", line[0].toUpperCase() + line.slice(1))));
  }
}

function draw() {
  drawShifts();
  if (state.category) drawAnswer();
}

// A person keeps their random digits, and the last one counts their corrections. So the laptop keeps only the latest.
function tail(randomPlaces) {
  state.revision = state.person ? Math.min(state.revision + 1, survey.code.digits.length - 1) : 0;
  state.person = state.person || randomPlaces.slice(1);
  return [...state.person, state.revision];
}

function answer() {
  const id = state.person.map((place) => survey.code.digits[place]).join("");
  return { id, revision: state.revision, a_month: state.aMonth };
}

function correct() {
  state.code = "";
  go(chosenCategory() ? "ask" : "who");
}

byId("confirm").onclick = finish;
for (const each of document.querySelectorAll(".correct")) each.onclick = correct;
begin({
  steps: ["who", "ask"],
  blank: () => ({ aMonth: {}, person: null, revision: 0 }),
  draw,
  answer,
  places: () => survey.code.kinds.map((kind) => state.aMonth[kind] || 0),
  tail,
  kept: () => ({ category: state.category, aMonth: state.aMonth, person: state.person, revision: state.revision }),
});
